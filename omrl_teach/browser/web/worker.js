// Starts Pyodide off the page's thread, and hands each request to browser/requests.py.
// python.js is its other half.

const MOST_MEMORY = 2 ** 30; // bytes; past this Python raises MemoryError, and the tab survives
const LOOK_EVERY = 100; // milliseconds
const PACKAGES = "/packages";

// All of a file, while its share of `tally` grows.
async function download(address, tally) {
  const response = await fetch(address, { cache: "force-cache" }); // an address never changes
  if (!response.ok) throw new Error(`${address.split("/").at(-1)} gave ${response.status}`);
  const counting = new TransformStream({
    transform(chunk, stream) {
      tally(chunk.length);
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counting)).blob();
}

function limitMemory() {
  const { grow } = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (this.buffer.byteLength + 65536 * pages > MOST_MEMORY) throw new RangeError("No memory");
    return grow.call(this, pages);
  };
}

// Pyodide fetches its WebAssembly by name, and would only warn if that failed. So it gets our copy.
async function supply(packed) {
  const unpacked = packed.stream().pipeThrough(new DecompressionStream("gzip"));
  const wasm = await new Response(unpacked).arrayBuffer();
  const headers = { "Content-Type": "application/wasm" };
  const realFetch = fetch;
  self.fetch = (address, ...more) =>
    String(address).endsWith("pyodide.asm.wasm")
      ? Promise.resolve(new Response(wasm, { headers }))
      : realFetch(address, ...more);
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = (...given) => instantiate(...given).catch(fail);
}

function fail(error) {
  postMessage({ failed: String(error.message ?? error) });
  throw error;
}

async function start({ runtime, ours, sizes }) {
  const homes = { "pyodide.bin": runtime, "stdlib.zip": runtime, "numpy.zip": runtime };
  homes["omrl_teach.zip"] = ours;
  const total = Object.keys(homes).reduce((sum, name) => sum + sizes[name], 0);
  let arrived = 0;
  const reach = (starting) => postMessage({ starting });
  const tally = (bytes) => reach((0.6 * (arrived += bytes)) / total);
  const files = Object.entries(homes).map(([name, home]) => download(`${home}/${name}`, tally));
  const [{ loadPyodide }, asm, lock, wasm, stdlib, ...archives] = await Promise.all([
    import(`${runtime}/pyodide.js`),
    import(`${runtime}/pyodide-asm.js`),
    download(`${runtime}/pyodide-lock.json`, () => {}),
    ...files,
  ]);
  limitMemory();
  await supply(wasm);
  const pyodide = await loadPyodide({
    indexURL: runtime,
    packageBaseUrl: runtime,
    createPyodideModule: asm.default,
    lockFileContents: await lock.text(),
    stdLibURL: URL.createObjectURL(stdlib),
    env: { PYTHONPATH: PACKAGES },
  });
  pyodide.setStdin({ error: true });
  reach(0.75);
  for (const archive of archives)
    pyodide.unpackArchive(await archive.arrayBuffer(), "zip", { extractDir: PACKAGES });
  reach(0.85);
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
  return { pyodide, answer: pyodide.pyimport("omrl_teach.browser.requests").answer };
}

// A busy worker hears no message. But it can see whether the page has withdrawn a blob's address.
function stillStands(ticket) {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", ticket, false);
    request.send();
    return true;
  } catch {
    return false;
  }
}

// Python reads this now and then, and takes 2 for Ctrl-C. It stands in for shared memory, which
// would need headers that a static host cannot send.
function interrupter(waits) {
  let due = performance.now() + LOOK_EVERY;
  return {
    get 0() {
      if (performance.now() < due) return 0;
      const wanted = waits();
      due = wanted ? performance.now() + LOOK_EVERY : Infinity;
      return wanted ? 0 : 2;
    },
    set 0(_) {},
  };
}

let python;
onmessage = async ({ data: { settings, request, ticket } }) => {
  if (settings) {
    python = await start(settings).catch(fail);
    return postMessage({ started: true });
  }
  const post = (news) => postMessage({ ticket, news: JSON.parse(news) });
  const waits = () => stillStands(ticket);
  try {
    // A scene looks at its ticket by itself, which is quicker.
    python.pyodide.setInterruptBuffer(request.kind === "scene" ? undefined : interrupter(waits));
    const reply = python.answer(JSON.stringify(request), post, waits);
    postMessage({ ticket, reply: JSON.parse(reply) });
  } catch (error) {
    postMessage({ crashed: error.type ?? error.name });
  }
};
