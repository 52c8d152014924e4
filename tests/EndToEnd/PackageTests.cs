namespace DistCrowd.EndToEnd;

[Collection(nameof(PackageTests))]
public sealed class PackageTests
{
    [Fact]
    public void The_tool_package_installs_outside_the_checkout_and_runs_a_scenario()
    {
        using var scratch = new Scratch();
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        string sources = scratch.Write("nuget.config", """<configuration><packageSources><clear /><add key="own" value="packages" /></packageSources></configuration>""");
        Dotnet("pack", Path.Combine(Repository.Root, "src", "Cli"), "--no-build", "--disable-build-servers", "-c", configuration, "-o", scratch["packages"]);
        Dotnet("tool", "install", "DistCrowd", "--tool-path", scratch["tool"], "--configfile", sources);
        File.Copy(Repository.Example("hall.json"), scratch["hall.json"]);
        Assert.Contains("all 110 finished", Tool.Wait(Tool.Launch(scratch["tool/distcrowd"], ["run", scratch["hall.json"], "--out", scratch["out"]])).Succeeds().Output);

        static void Dotnet(params string[] arguments) => Tool.Wait(Tool.Launch("dotnet", arguments)).Succeeds();
    }
}
