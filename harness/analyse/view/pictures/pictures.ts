// Pictures of the variables of an array file that differ most.
import type { Comparison, SeriesVisitor, VariableErrors, Work } from "../../../compare/index.ts";
import { type Content, edgeOf } from "../../../support/content.ts";
import { InputError } from "../../../support/errors.ts";
import { withControlsShown } from "../highlights.ts";
import type { Panel, Picture, Pictures } from "../types.ts";
import { gridPicture } from "./grid.ts";
import { meshPicture } from "./mesh.ts";
import { pngUrl } from "./png.ts";
import { Section } from "./section.ts";
import { seriesPicture } from "./series.ts";

const MOST_PICTURES = 6;
/** An axis no longer than this is taken for the components of a vector. */
const MOST_COMPONENTS = 4;
const MOST_FILE_BYTES = 2 ** 20;

/** Draws the variables that an earlier comparison found worst, as its `visit` sees them again. */
export class PictureGatherer {
  /** For each, the index of its worst value. */
  readonly #wanted: Map<string, number>;
  readonly #drawn = new Map<string, Picture>();
  readonly #more: number;

  constructor({ variables = [], same }: Comparison) {
    const shown = variables
      .filter((variable) => variable.same === same)
      .sort((a, b) => b.worst.share - a.worst.share);
    const first = shown.slice(0, same ? 1 : MOST_PICTURES);
    this.#wanted = new Map(first.map(({ name, worst }) => [name, worst.index ?? 0]));
    this.#more = shown.length - first.length;
  }

  get isWanted(): boolean {
    return this.#wanted.size > 0;
  }

  readonly visit: SeriesVisitor = Object.assign(() => {}, {
    whole: (errors: VariableErrors) => this.#draw(errors),
  });

  *#draw(errors: VariableErrors): Work {
    const { name } = errors.variable;
    const worst = this.#wanted.get(name);
    const picture = worst === undefined ? undefined : yield* pictureOf(errors, worst);
    if (picture) this.#drawn.set(name, { ...picture, title: withControlsShown(picture.title) });
  }

  pictures(): Pictures | undefined {
    const shown = [...this.#wanted.keys()].flatMap((name) => this.#drawn.get(name) ?? []);
    return shown.length > 0 ? { shown, more: this.#more } : undefined;
  }
}

function* pictureOf(errors: VariableErrors, worst: number): Work<Picture | undefined> {
  const { shape, isImage, onMesh, refersTo } = errors.variable;
  if (isImage) return yield* gridPicture(new Section(errors, worst, [0, 1, 2]), 0, 1);
  if (refersTo || onMesh?.runs) return undefined;
  try {
    const picture = onMesh && (yield* meshPicture(new Section(errors, worst, [onMesh.axis]), onMesh));
    if (picture) return picture;
  } catch (error) {
    // The values of a mesh that is damaged or too large can still be drawn by their indexes.
    if (!(error instanceof InputError)) throw error;
  }
  const longerThan = (least: number) => [...shape.keys()].filter((axis) => (shape[axis] as number) > least);
  const long = longerThan(MOST_COMPONENTS);
  const free = (long.length > 0 ? long : longerThan(1)).slice(-2);
  const section = new Section(errors, worst, free);
  const [first, second] = free;
  if (first === undefined) return undefined;
  if (second !== undefined) return yield* gridPicture(section, first, second);
  if (long.length === 0) return undefined;
  const range: [number, number] = [0, section.lengthOf(first) - 1];
  return yield* seriesPicture(section, { name: "index", range, of: (index) => section.along(first, index) });
}

/** PNG files as they are, for those whose pixels cannot be paired: a new one, or two of different sizes. */
export function filePictures(files: { baseline?: Content; result: Content }): Pictures | undefined {
  const tooLarge: string[] = [];
  const panels = Object.entries(files).flatMap(([title, content]): Panel[] => {
    if (edgeOf(content, "start", 4).toString("latin1") !== "\x89PNG") return [];
    const bytes = edgeOf(content, "start", MOST_FILE_BYTES);
    if (bytes.length < MOST_FILE_BYTES) return [{ title, url: pngUrl(bytes), legends: [] }];
    tooLarge.push(`The ${title} is left out, as it has 1 MB or more.`);
    return [];
  });
  if (panels.length + tooLarge.length === 0) return undefined;
  return { shown: [{ title: "image", panels, caption: tooLarge.join(" ") || undefined }], more: 0 };
}
