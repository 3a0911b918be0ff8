// After the STEP-th change to a file under $WATCHED or $HOME, sends this process SIGNAL, or SIGKILL as a power cut would.
const fs = require("node:fs");
let left = Number(process.env.STEP);
for (const name of ["mkdirSync", "writeFileSync", "writeSync", "renameSync", "unlinkSync", "rmdirSync"]) {
  const change = fs[name];
  fs[name] = (path, ...rest) => {
    const wasThere = name === "mkdirSync" && fs.existsSync(path);
    const result = change(path, ...rest);
    const place = typeof path === "number" ? fs.readlinkSync(`/proc/self/fd/${path}`) : String(path);
    if (!wasThere && place.startsWith(process.env.WATCHED ?? process.env.HOME) && --left === 0) {
      process.kill(process.pid, process.env.SIGNAL ?? "SIGKILL");
    }
    return result;
  };
}
