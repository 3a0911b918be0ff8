/** Apart from the profiles, so that reading a command line does not load those. */
export const FILE_MANAGER_IDS = [
  "nautilus",
  "nemo",
  "caja",
  "thunar",
  "pcmanfm",
  "pcmanfm-qt",
  "dolphin",
  "cosmic-files",
];
