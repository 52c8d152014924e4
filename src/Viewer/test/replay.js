// Usage: node replay.js ADDRESS. The address serves the folder of a run on two floors, whose trajectories are cut off after a minute.
import assert from "node:assert/strict";
import process from "node:process";
import { crowdPixels, secondsShown, until, visit } from "./browser.js";

await visit(process.argv[2], async (page) => {
  await page.locator("#alert", { hasText: "after 60 s are missing" }).waitFor();
  await until("it plays by itself", async () => (await secondsShown(page)) > 1);
  await page.locator("#time").press("Space");
  await page.keyboard.press("Home");
  await page.locator("#remaining", { hasText: "50 of 50 remain" }).waitFor();

  // The first crowd is on the lower floor only.
  await page.locator("#colour").selectOption("crowd");
  await until("the first crowd is drawn", async () => (await crowdPixels(page)).count > 2000);
  await page.locator("#level").selectOption("Level 3 m");
  await until("it is left out with its level", async () => (await crowdPixels(page)).count === 0);

  for (const by of ["Speed", "Density", "State", "Exit", "Region"]) await page.locator("#colour").selectOption(by);
  assert.equal(await page.locator("#key").textContent(), "Region01");
  await page.locator("#density-map").check();
  await page.locator("#person-id").fill("3");
  await page.keyboard.press("Enter");
  await page.locator("#person", { hasText: /<i>below.*by =1\+1/ }).waitFor();
  assert.equal(await page.locator("#steering").isVisible(), false);
});
