/**
 * The commands that work on many files or on the desktop. Node parses all of a bundle before it runs any of it, so
 * these are built into a second one, which one icon does not load. It has its own copy of each module that it needs.
 */
export const LOADERS = {
  cache: () => import("./cache.ts"),
  doctor: () => import("./doctor.ts"),
  export: () => import("./export.ts"),
  install: () => import("./installer/install.ts"),
  uninstall: () => import("./installer/uninstall.ts"),
  steps: () => import("./installer/steps.ts"),
  commands: () => import("../install/commands.ts"),
  rerun: () => import("./rerun-without-root.ts"),
};
