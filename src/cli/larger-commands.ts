/**
 * The commands that work on many files or on the desktop. Node parses all of a bundle before it runs any of it, so
 * these are built into a second bundle, which is not loaded for saving one icon. The two share no module at run time.
 */
export const LOADERS = {
  cache: () => import("./cache.ts"),
  doctor: () => import("./doctor.ts"),
  export: () => import("./export.ts"),
  install: () => import("./installer/install.ts"),
  uninstall: () => import("./installer/uninstall.ts"),
  steps: () => import("./installer/steps.ts"),
  rerun: () => import("./rerun-without-root.ts"),
  // For a hint that has to name the running copy.
  advice: () => import("../install/commands.ts"),
};
