// Prints a Parquet file as JSON, with a reader that shares no code with the writer.
import process from "node:process";
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";

process.stdout.write(JSON.stringify(await parquetReadObjects({ file: await asyncBufferFromFile(process.argv[2]) })));
