// Runs a Python script under Pyodide, where NumPy's default integer has 32 bits.
// Usage: node under_pyodide.mjs PYODIDE_FOLDER PACKAGES_FOLDER REPOSITORY SCRIPT [ARGUMENTS]
import { join } from "node:path";
import { pathToFileURL } from "node:url";

// Node would print the line that threw, and Pyodide's is over a megabyte long.
process.on("uncaughtException", (error) => {
  console.error(error.stack ?? error);
  process.exit(1);
});

const [home, packages, repository, ...argv] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(home, "pyodide.mjs")));
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/packages", packages);
pyodide.mountNodeFS("/repository", repository);
pyodide.globals.set("argv", pyodide.toPy(argv));
process.exitCode = pyodide.runPython(`
import os, runpy, sys

sys.dont_write_bytecode = True  # leave the repository as it was
sys.path += ["/repository", "/packages"]
sys.argv = argv
os.chdir("/repository")
status = 0
try:
    runpy.run_path(argv[0], run_name="__main__")
except SystemExit as stop:
    status = int(stop.code or 0)
sys.stdout.flush()
status
`);
