import { closeSync, fstatSync, mkdirSync, openSync, statfsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { causeOf, InputError, isSystemError } from "../../../support/errors.ts";
import { staysInside } from "../../../support/files.ts";
import { ByteReader, unreadable } from "../byte-reader.ts";
import { firstMemberName, listMembers, type Member } from "./directory.ts";
import { Unzipper } from "./members.ts";

const MOST_MEMBERS = 2_000_000;

/**
 * Unpacks a zip file into a new folder, and returns the names of its files. A link becomes a plain file. A file that
 * `isOptional` is left out if this system cannot hold it, as Windows cannot one with a colon in its name.
 */
export function unpackZip(file: string, folder: string, isOptional: (name: string) => boolean): string[] {
  const input = open(file);
  try {
    if (firstMemberName(input.slice(0, 1024)) === undefined)
      throw new InputError("it is neither a folder nor a zip file with anything in it", { file });
    const members = filesAmong(listMembers(input, MOST_MEMBERS));
    const outside = members.find(({ name }) => !staysInside(name) || name.includes("\0"));
    if (outside) throw new InputError(`its member ${outside.name} lies outside of it`, { file });
    mkdirSync(folder, { recursive: true });
    const size = members.reduce((sum, member) => sum + member.size, 0);
    const { bavail, bsize } = statfsSync(folder);
    if (size > bavail * bsize)
      throw new InputError(`it unpacks to ${size} bytes, more than is free; TMPDIR can name another disk`, {
        file,
      });

    const unzipper = new Unzipper(input);
    for (const member of members) {
      try {
        write(unzipper, member, join(folder, member.name));
      } catch (error) {
        if (!isSystemError(error)) throw error;
        if (!isOptional(member.name))
          throw new InputError(`cannot unpack ${member.name}: ${causeOf(error)}`, { file });
      }
    }
    return members.map(({ name }) => name);
  } finally {
    input.close();
  }
}

function open(file: string): ByteReader {
  try {
    const descriptor = openSync(file, "r");
    return new ByteReader(file, fstatSync(descriptor).size, descriptor);
  } catch (error) {
    throw unreadable(file, error);
  }
}

function filesAmong(members: Member[]): Member[] {
  // Some programs for Windows separate folders by backslashes, though the format forbids it.
  const hasSlashes = members.some(({ name }) => name.includes("/"));
  return members
    .map((member) => (hasSlashes ? member : { ...member, name: member.name.replaceAll("\\", "/") }))
    .filter(({ name }) => !name.endsWith("/"));
}

function write(unzipper: Unzipper, member: Member, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  // Of two members with one name, neither can be trusted to be the one that was meant.
  const descriptor = openSync(path, "wx");
  try {
    unzipper.copy(member, (chunk) => writeFileSync(descriptor, chunk));
  } finally {
    closeSync(descriptor);
  }
}
