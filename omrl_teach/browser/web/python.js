// Python in the reader's browser. It starts when it is first wanted, in the worker of worker.js.

// From pages/with_python.py. A page that was made without --python has none.
export const SETTINGS = JSON.parse(document.querySelector("#omrl-python")?.textContent ?? "null");
export const GIVEN_UP = "omrl-no-python"; // an event on the window
const FROM_A_DISK = "Python cannot start in a page that is opened from a disk, only from a server.";
const GRACE = 600; // milliseconds for a run to stop, before its worker is ended
const CRASHES = {
  MemoryError: "Python ran out of memory.",
  RangeError: "Python ran out of room, perhaps in a function that calls itself without end.",
};

let reason = SETTINGS && location.protocol === "file:" ? FROM_A_DISK : "";
export const whyNot = () => reason;
export const canRun = () => Boolean(SETTINGS) && !reason;
export const absolute = (address) => new URL(address, location.href).href;
document.documentElement.classList.toggle("omrl-has-python", canRun());

// The page goes back to what it is without --python.
function giveUp(detail) {
  reason = `Python could not start here (${detail.slice(0, 120)}). Reload the page to try again.`;
  document.documentElement.classList.remove("omrl-has-python");
  dispatchEvent(new Event(GIVEN_UP));
}

export class Python {
  jobs = new Map(); // by ticket
  unanswered = new Map(); // by each ticket that the worker has: who hears what it prints

  start() {
    if (this.worker || !canRun()) return;
    const { runtime, ours, sizes } = SETTINGS;
    Object.assign(this, { started: false, share: 0 });
    try {
      this.worker = new Worker(absolute(`${ours}/worker.js`), { type: "module" });
    } catch (error) {
      return this.hear({ failed: error.message });
    }
    this.worker.onmessage = ({ data }) => this.hear(data);
    this.worker.onerror = ({ message }) =>
      this.started || this.hear({ failed: message ?? "its worker did not load" });
    const settings = { runtime: absolute(runtime), ours: absolute(ours), sizes };
    this.worker.postMessage({ settings });
  }

  // Resolves to the reply, or to null if it is withdrawn or Python cannot start.
  // `tell` hears { starting } until Python is up, and then whatever news the work sends.
  ask(request, tell) {
    const ticket = URL.createObjectURL(new Blob());
    const reply = new Promise((resolve) => this.jobs.set(ticket, { request, tell, resolve }));
    this.start();
    if (!this.worker) this.finish(ticket, null);
    else if (this.started) this.send(ticket);
    else tell({ starting: this.share });
    return { reply, withdraw: () => this.finish(ticket, null) };
  }

  // The worker interrupts what is withdrawn. But code can catch that, or be deep inside NumPy.
  stop(reply = null) {
    for (const ticket of [...this.jobs.keys()]) this.finish(ticket, reply);
    const stopped = [...this.unanswered.keys()];
    setTimeout(() => stopped.some((each) => this.unanswered.has(each)) && this.restart(), GRACE);
  }

  restart() {
    this.end();
    this.start();
  }

  end() {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = null;
    this.unanswered.clear();
  }

  send(ticket) {
    const { request, tell } = this.jobs.get(ticket);
    tell({ progress: null });
    this.unanswered.set(ticket, tell);
    this.worker.postMessage({ request, ticket });
  }

  finish(ticket, reply) {
    URL.revokeObjectURL(ticket);
    this.jobs.get(ticket)?.resolve(reply);
    this.jobs.delete(ticket);
  }

  hear({ starting, started, failed, crashed, ticket, news, reply }) {
    if (starting) {
      this.share = starting;
      for (const { tell } of this.jobs.values()) tell({ starting });
    } else if (started) {
      this.started = true;
      for (const waiting of this.jobs.keys()) this.send(waiting);
    } else if (failed) {
      this.end();
      this.stop();
      giveUp(failed);
    } else if (crashed) {
      const cause = CRASHES[crashed] ?? `Python stopped with ${crashed}.`;
      this.stop({ error: `${cause} It has started again, and nothing is lost.` });
      this.restart();
    } else if (news?.printed)
      this.unanswered.get(ticket)?.(news); // even just after Stop
    else if (news) this.jobs.get(ticket)?.tell(news);
    else if (reply) {
      this.unanswered.delete(ticket);
      this.finish(ticket, reply);
    }
  }
}
