// Cuts in.nds short as soon as its header has been read.
const fs = require("node:fs");
const { readSync } = fs;
fs.readSync = (...args) => {
  const count = readSync(...args);
  if (fs.fstatSync(args[0]).ino === fs.statSync("in.nds").ino) fs.truncateSync("in.nds", 0x4000);
  return count;
};
