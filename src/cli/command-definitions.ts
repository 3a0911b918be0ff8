/** Every command and option. The man page and the completions are generated from this. */
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { FILE_MANAGER_IDS } from "../file-managers/ids.ts";
import { desktopEnv } from "../freedesktop/desktop-env.ts";
import { ARCHIVE_CHOICES } from "../freedesktop/mime.ts";
import { CACHE_SIZES, type CacheSize } from "../freedesktop/cache-sizes.ts";
import { BACKGROUND_RULE, parseBackground } from "../image/background.ts";
import { parsePictureSize, SIZE_RULE } from "../image/scale.ts";
import type { Choices } from "../install/choices.ts";
import { ICON_SIZE } from "../rom/icon.ts";
import { LANGUAGES } from "../rom/titles.ts";
import type { Env } from "../system/names.ts";
import { expandTilde } from "../system/users.ts";
import type { CacheOptions } from "./cache.ts";
import type { DoctorOptions } from "./doctor.ts";
import type { ExportOptions } from "./export.ts";
import { info, type InfoOptions } from "./info/info.ts";
import type { PlaceOptions } from "./installer/place.ts";
import { load } from "./load.ts";
import { render, type PictureOptions } from "./render.ts";
import { checkOperands } from "./suggestions.ts";
import { say, writeError, writeOut } from "./terminal.ts";

export const EXAMPLES: readonly (readonly [command: string, purpose: string])[] = [
  ["nds-thumb game.nds icon.png", "the icon, 32 by 32"],
  ["nds-thumb -s 256 game.zip icon.png", "larger, from a zipped ROM"],
  ["nds-thumb --animate game.dsi icon.gif", "the DSi animation"],
  ["nds-thumb info game.nds", "what this file is"],
  ["nds-thumb export ~/roms -o icons", "an icon for every ROM"],
  ["nds-thumb cache ~/roms", "every thumbnail, ahead of time"],
  ["nds-thumb doctor game.nds", "why there is no thumbnail"],
];

const EXAMPLE_WIDTH = 40;

/** `finish` learns whether the command succeeded. Wrong usage is thrown as a CommanderError. */
export function createProgram(shellEnv: Env, finish: (succeeded: boolean) => void): Command {
  const env = desktopEnv(shellEnv);
  const folderName = (text: string): string => parseFolderName(text, shellEnv);
  const program: Command = new Command("nds-thumb")
    .description("Write the icon of a Nintendo DS ROM as a PNG, and show it in file managers.")
    .usage("[options] IN OUT\n       nds-thumb COMMAND [options]")
    .version(manifest.version, "-V, --version", "show the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [COMMAND]", "show the help for a command")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut,
      writeErr: writeError,
      outputError: (text) => say(asOneLine(text)),
    })
    .addHelpText("after", examplesHelp());

  program
    .command("info")
    .description("show titles, codes, CRCs and the icon")
    .argument("<PATH...>", "ROMs, banners, archives, or folders to search; - is standard input")
    .option("--json", "print one JSON object for each file")
    .addOption(choiceOption("--lang <LANG>", "the titles' language, if not the locale's", LANGUAGES))
    .addOption(toolsOption())
    .action((files: string[], options: InfoOptions) => {
      finish(info(files, options, env));
    });

  program
    .command("export")
    .description("write an icon for every ROM, keeping subfolders")
    .argument("<PATH...>", "files, or folders to search")
    .requiredOption("-o, --output <DIR>", "the folder to write to", folderName)
    .addOption(sizeOption())
    .option("--animate", "write DSi animations as APNG")
    .addOption(backgroundOption())
    .addOption(replaceOption())
    .addOption(toolsOption())
    .action(async (paths: string[], options: ExportOptions) => {
      const { exportIcons } = await load("export");
      finish(await exportIcons(paths, options, env));
    });

  program
    .command("cache")
    .description("put thumbnails straight into the file managers' cache")
    .argument("[PATH...]", "files, or folders to search")
    .addOption(cacheSizeOption())
    .addOption(backgroundOption())
    .option("--force", "also replace thumbnails that are current")
    .addOption(new Option("--clear", "remove the ROMs' thumbnails instead").conflicts("force"))
    .option("--clear-failures", "let file managers try again on ROMs that once failed; needs no PATH")
    .addOption(toolsOption())
    .action(async (paths: string[], options: CacheOptions, command: Command) => {
      if (paths.length === 0 && !options.clearFailures) command.error("missing required argument 'PATH'");
      if (paths.includes("-")) command.error("standard input has no name to cache a thumbnail under");
      const { cache } = await load("cache");
      finish(await cache(paths, options, env));
    });

  program
    .command("doctor")
    .description("find out why thumbnails do not appear")
    .argument("[PATH]", "a file that gets no thumbnail, or a folder of ROMs")
    .addOption(fileManagerOption())
    .action(async (rom: string | undefined, options: DoctorOptions, command: Command) => {
      if (rom === "-") command.error("a file manager cannot show standard input; name a file");
      const { doctor } = await load("doctor");
      finish(doctor(rom, options, env));
    });

  withPlaceOptions(program.command("install"), folderName)
    .description("make file managers show the icons of ROMs")
    .addOption(archivesOption())
    .addOption(backgroundOption())
    .option("--force", "register the fastest program even if a sandbox cannot run it")
    .addOption(fileManagerOption())
    .action(async (options: PlaceOptions & Choices) => {
      const { install } = await load("install");
      finish(install(options, env));
    });

  withPlaceOptions(program.command("uninstall"), folderName)
    .description("remove what install put in place")
    .action(async (options: PlaceOptions) => {
      const { uninstall } = await load("uninstall");
      finish(uninstall(options, env));
    });

  return (
    program
      .argument("[IN]", "a ROM, banner or archive: a path, a file:// URI, or - for standard input")
      .argument("[OUT]", "the picture to write, or - for standard output")
      .addOption(sizeOption())
      .option("--animate", "write the DSi animation: as GIF if OUT ends in .gif, else as APNG")
      .addOption(backgroundOption())
      .addOption(replaceOption())
      .addOption(toolsOption())
      // Taken only to say what was meant.
      .addOption(new Option("-o, --output <OUT>").argParser(folderName).hideHelp())
      .allowExcessArguments()
      .action(async (_input: unknown, _output: unknown, options: PictureOptions) => {
        const [input, output] = await checkOperands(program, env);
        finish(render(input, output, options, env));
      })
  );
}

/** commander starts its complaints with "error: ", and puts a suggestion on a second line. */
function asOneLine(complaint: string): string {
  const text = complaint.replace(/^error: /, "").replace(/\n$/, "");
  return text.replace("\n(Did you mean", " (Did you mean");
}

function examplesHelp(): string {
  const lines = EXAMPLES.map(([command, purpose]) => `  ${command.padEnd(EXAMPLE_WIDTH)}${purpose}`);
  return ["", "Examples:", ...lines].join("\n");
}

function sizeOption(): Option {
  return new Option("-s, --size <N>", "width and height, 1 to 4096").default(ICON_SIZE).argParser((text) => {
    const size = parsePictureSize(text);
    if (size === 0) throw new InvalidArgumentError(SIZE_RULE);
    return size;
  });
}

function backgroundOption(): Option {
  return new Option("--background <COLOR>", "fill transparent parts: white, black, #RRGGBB or none").argParser(
    (text) => {
      const background = parseBackground(text);
      if (background === "") throw new InvalidArgumentError(BACKGROUND_RULE);
      return background;
    },
  );
}

function replaceOption(): Option {
  return new Option("--force", "also replace a picture that was edited, or that nds-thumb did not write");
}

function toolsOption(): Option {
  return new Option("--no-tools", "never start 7-Zip or bsdtar to read an archive");
}

function cacheSizeOption(): Option {
  const parse = (text: string): CacheSize => {
    const size = CACHE_SIZES.find((each) => String(each) === text);
    if (!size) throw new InvalidArgumentError(`the cache holds only ${CACHE_SIZES.join(", ")}`);
    return size;
  };
  const addSizes = (list: string, earlier: CacheSize[] = []): CacheSize[] => {
    const sizes = list.split(",").map(parse);
    return [...new Set([...earlier, ...sizes])];
  };
  return new Option("-s, --size <N>", "sizes in place of the usual 128 and 256; repeat it, or use commas")
    .choices(CACHE_SIZES.map(String))
    .argParser(addSizes);
}

function archivesOption(): Option {
  const description = "which archives get icons (at first zip); all lets it run 7-Zip or bsdtar";
  return choiceOption("--archives <KIND>", description, ARCHIVE_CHOICES);
}

function fileManagerOption(): Option {
  return choiceOption(
    "--file-manager <NAME>",
    "the one in use, if not the desktop's default; install remembers it",
    FILE_MANAGER_IDS,
  );
}

/** Takes its choices in any letter case, and with a space for a hyphen, as in "COSMIC Files". */
function choiceOption(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser((text) => {
    const choice = text.toLowerCase().replaceAll(" ", "-");
    if (!choices.includes(choice)) throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
    return choice;
  });
}

function withPlaceOptions(command: Command, folderName: (text: string) => string): Command {
  return command
    .addOption(new Option("--user", "in your home folder, with no root").conflicts("prefix"))
    .option("--prefix <DIR>", "under DIR, in place of /usr/local", folderName);
}

function parseFolderName(text: string, env: Env): string {
  // An unset shell variable gives an empty name, which must not mean the current folder.
  if (text === "") throw new InvalidArgumentError("the folder's name is empty");
  // Shells leave the `~` in `--prefix=~/apps` as it is.
  return expandTilde(text, env);
}
