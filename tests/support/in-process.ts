import { runProject } from "../../harness/app/library/run.ts";
import { openSelection } from "../../harness/run/select/open.ts";

/** Runs a throwaway project without starting the command line. */
export const runIn = ({ root }, options = {}) => runProject({ cwd: root, ...options });

export const selectAll = ({ root }, selection = {}) => openSelection(selection, undefined, root);
