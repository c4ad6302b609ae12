// A heat map of two axes of an array, or an image.
import type { Work } from "../../../compare/index.ts";
import type { Picture } from "../types.ts";
import { Raster } from "./raster.ts";
import type { Section } from "./section.ts";

const MOST_FIELD_PIXELS = 320;
const MOST_IMAGE_PIXELS = 800;
/** A field that is longer than this for its width is stretched. */
const SLIMMEST = 4;

export function* gridPicture(section: Section, down: number, across: number): Work<Picture> {
  const { isImage, type } = section.errors.variable;
  const [rows, columns] = [section.lengthOf(down), section.lengthOf(across)];
  const most = isImage ? MOST_IMAGE_PIXELS : MOST_FIELD_PIXELS;
  const channels = isImage ? section.lengthOf(2) : 1;
  const raster = new Raster(Math.min(columns, most), Math.min(rows, most), channels);
  const { width, height } = raster;
  yield* section.each((index, base, tst, error, share) => {
    const x = Math.floor((section.along(across, index) * width) / columns);
    const y = Math.floor((section.along(down, index) * height) / rows);
    raster.add(y * width + x, base, tst, error, share, index % channels);
  });
  const middleOf = (axis: number) => (section.along(axis, section.worst) + 0.5) / section.lengthOf(axis);
  const size = isImage ? `${columns} × ${rows} pixels` : `${rows} rows down, ${columns} columns across`;
  return {
    title: section.title,
    panels: isImage ? raster.imagePanels(type === "uint16" ? 65535 : 255) : raster.fieldPanels(),
    aspect: isImage ? columns / rows : Math.min(Math.max(columns / rows, 1 / SLIMMEST), SLIMMEST),
    worst: [middleOf(across), middleOf(down)],
    caption:
      rows * columns > width * height ? `${size}, drawn smaller with the worst error of each spot` : size,
  };
}
