"""Writes PNG files, and prints what Pillow reads from them."""
import json
import struct
import zlib

import numpy as np
from PIL import Image

random = np.random.default_rng(17)
paths = []


def save(image, **options):
    paths.append(f"{len(paths)}.png")
    image.save(paths[-1], **options)


def save_interlaced(pixels):
    """Pillow reads such files, but does not write them."""
    height, width, _ = pixels.shape
    passes = (0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)
    rows = [b"\0" + row.tobytes() for x, y, across, down in passes for row in pixels[y::down, x::across] if row.size]
    chunks = b"IHDR" + struct.pack(">2I5B", width, height, 8, 6, 0, 0, 1), b"IDAT" + zlib.compress(b"".join(rows)), b"IEND"
    paths.append(f"{len(paths)}.png")
    with open(paths[-1], "wb") as file:
        file.write(b"\x89PNG\r\n\x1a\n")
        for chunk in chunks:
            file.write(struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)))


for height, width in (37, 53), (1, 3):
    # A slope with some noise, so that every filter is the best for some row.
    slope = np.add.outer(np.arange(height) * 5, np.arange(width) * 3)
    pixels = (slope[:, :, None] + random.integers(0, 9, (height, width, 4)) * (np.arange(height) % 5)[:, None, None]).astype("u1")
    image = Image.fromarray(pixels)
    for mode in "1", "L", "LA", "RGB", "RGBA":
        save(image.convert(mode), optimize=True)
    for bits in 1, 2, 4, 8:
        save(image.convert("RGB").quantize(2**bits), bits=bits)
    save(image.quantize(50))
    save(image.convert("RGB"), transparency=tuple(int(x) for x in pixels[0, 1, :3]))
    save(Image.fromarray(random.integers(0, 2**16, (height, width)).astype("u2")))
    save_interlaced(pixels)


def read(path):
    image = Image.open(path)
    if image.mode.startswith("I"):
        return {"pixels": np.repeat(np.array(image), 3).tolist()}
    pixels = np.array(image.convert("RGBA"))
    return {"pixels": pixels[:, :, :3].ravel().tolist(), "alpha": pixels[:, :, 3].ravel().tolist()}


print(json.dumps({path: read(path) for path in paths}))
