import type { StudyContext } from "./context.ts";
import { type Blocks, idOf } from "./input/blocks.ts";
import { Entry } from "./input/entry.ts";
import { spellingsOf } from "./input/keyword.ts";
import { suggestOrList } from "./input/suggest.ts";
import { checkMembers } from "./input/validate.ts";
import { METHOD_KINDS } from "./methods/index.ts";
import { type MethodKind, type PreparedMethod, VERBOSITY } from "./methods/method.ts";
import { MODEL_BLOCK } from "./models/keywords.ts";
import type { Model } from "./models/model.ts";
import { nestedModel } from "./models/nested.ts";
import { singleModel } from "./models/single.ts";
import { VariableMapping } from "./models/variable-mapping.ts";
import { withDifferences } from "./problem/differences.ts";
import { refuseDuplicateLabels } from "./problem/labels.ts";
import { readLinearConstraints } from "./problem/linear-constraints.ts";
import type { Problem } from "./problem/problem.ts";
import { type Responses, readResponses } from "./problem/responses.ts";
import { readActiveIndexes, readVariables, type Variable, type View } from "./problem/variables.ts";

const KINDS: readonly MethodKind[] = METHOD_KINDS;

/** What is passed down while a method, its model and their sub-methods are read. */
interface AssemblyContext {
  readonly blocks: Blocks;
  readonly study: StudyContext;
  /** The enclosing method blocks, outermost first, by which a cycle of pointers is found. */
  readonly path: readonly Entry[];
  /** Whether an outer study may run this method several times at once. */
  readonly overlapping: boolean;
  /** Lets a nested model match its own variables with those of the next model down. */
  readonly matchVariables?: (variables: Variable[]) => Variable[];
}

/** Follows the pointers from the top method down, and checks everything on the way. Nothing runs yet. */
export function assemble(blocks: Blocks, study: StudyContext): PreparedMethod {
  const top = blocks.topMethod(study.environment.find("top_method_pointer"));
  const method = methodFromBlock(top, { blocks, study, path: [], overlapping: false });
  for (const block of blocks.unused()) study.notice(block, `this ${block.name} block is not used`);
  return method;
}

function methodFromPointer(pointer: Entry, context: AssemblyContext): PreparedMethod {
  const block = context.blocks.resolve("method", pointer);
  const start = context.path.indexOf(block);
  if (start === -1) return methodFromBlock(block, context);
  const ids = [...context.path.slice(start), block].map((method) => `"${idOf(method) ?? ""}"`);
  throw pointer.error(`the pointers form a cycle of methods: ${ids.join(" -> ")}`, 0);
}

function methodFromBlock(block: Entry, outer: AssemblyContext): PreparedMethod {
  const kind = KINDS.find(({ keyword }) => block.has(keyword.name)) as MethodKind;
  const entry = block.get(kind.keyword.name);
  const output = block.find("output")?.which("silent", "quiet", "verbose", "debug") ?? "normal";
  const verbosity = VERBOSITY[output];
  const context = { ...withServersOf(entry, outer), path: [...outer.path, block] };
  const modelPointer = block.find("model_pointer");
  const prepare = (methodKind: MethodKind, methodEntry: Entry, sub?: PreparedMethod): PreparedMethod => {
    const problem = sub?.problem ?? readProblem(modelPointer, methodEntry, methodKind.view, context);
    const method = methodKind.prepare(methodEntry, { study: context.study, problem, verbosity, sub });
    return { entry: methodEntry, id: idOf(block), verbosity, problem, method };
  };
  const [pointer, name] = [entry.find("method_pointer"), entry.find("method_name")];
  if (pointer && modelPointer)
    throw modelPointer.error('with "method_pointer", the sub-method\'s block names the model');
  if (pointer) return prepare(kind, entry, methodFromPointer(pointer, context));
  if (!name) return prepare(kind, entry);
  const [subKind, subEntry] = methodFromName(name);
  return prepare(kind, entry, prepare(subKind, subEntry));
}

/** The method that `method_name` names, with all its settings at their defaults. */
function methodFromName(name: Entry): [MethodKind, Entry] {
  const kind = KINDS.find(({ keyword }) => spellingsOf(keyword).includes(name.string));
  if (!kind) {
    const names = KINDS.flatMap(({ keyword }) => spellingsOf(keyword));
    throw name.error(`there is no method "${name.string}"${suggestOrList(name.string, names)}`, 0);
  }
  const entry = new Entry(kind.keyword, name.place, [], name.string);
  checkMembers(entry);
  return [kind, entry];
}

/** Notes that `iterator_servers` makes the sub-studies below this entry run at the same time. */
function withServersOf(entry: Entry, context: AssemblyContext): AssemblyContext {
  return {
    ...context,
    overlapping: context.overlapping || (entry.find("iterator_servers")?.number ?? 1) > 1,
  };
}

function readProblem(
  pointer: Entry | undefined,
  method: Entry,
  defaultView: View,
  context: AssemblyContext,
): Problem {
  const { blocks, matchVariables = (variables) => variables } = context;
  const implied = !pointer && blocks.named("model").length === 0;
  const block = implied ? new Entry(MODEL_BLOCK, method.place) : blocks.resolve("model", pointer);
  const variablesBlock = blocks.resolve("variables", block.find("variables_pointer"));
  const responsesBlock = blocks.resolve("responses", block.find("responses_pointer"));
  const variables = matchVariables(readVariables(variablesBlock, context.study));
  refuseDuplicateLabels(
    variablesBlock,
    variables.map(({ label }) => label),
  );
  const responses = readResponses(responsesBlock);
  if (responses.labels.length === 0) throw responsesBlock.error("a model needs at least one response");
  const activeIndexes = readActiveIndexes(
    variablesBlock,
    variables,
    responses.kind === "response_functions" ? defaultView : "design",
  );
  const shape = { variables, activeIndexes, responses };
  const linearConstraints = readLinearConstraints(variablesBlock, activeIndexes.length);
  const model = block.has("nested")
    ? readNestedModel(block, shape, context)
    : readSingleModel(block.find("interface_pointer"), block, shape, context);
  return withDifferences({ ...shape, linearConstraints, model }, responsesBlock, context.study);
}

function readSingleModel(
  pointer: Entry | undefined,
  model: Entry,
  { variables, responses }: { variables: readonly Variable[]; responses: Responses },
  { blocks, study, overlapping }: AssemblyContext,
): Model {
  const block = blocks.resolve("interface", pointer);
  return singleModel(idOf(model), {
    study,
    block,
    id: idOf(block),
    variables: variables.map(({ label }) => label),
    responses: responses.labels,
    gradients: responses.gradients?.includes("analytic") ?? false,
    analytic: responses.gradients?.map((source) => source === "analytic"),
    overlapping,
  });
}

function readNestedModel(
  block: Entry,
  shape: Pick<Problem, "variables" | "activeIndexes" | "responses">,
  outer: AssemblyContext,
): Model {
  const misplaced = block.find("interface_pointer");
  if (misplaced) throw misplaced.error('a nested model names its interface by "optional_interface_pointer"');
  const entry = block.get("nested").get("sub_method_pointer");
  const context = withServersOf(entry, outer);
  let mapping: VariableMapping | undefined;
  const matchVariables = (inner: Variable[]) => {
    mapping = new VariableMapping(entry, shape, inner, context.study);
    return mapping.inheritFromOuter(inner);
  };
  const sub = methodFromPointer(entry, { ...context, matchVariables });
  const pointer = block.get("nested").find("optional_interface_pointer");
  const responsesPointer = pointer?.find("optional_interface_responses_pointer");
  const responses = responsesPointer
    ? readResponses(context.blocks.resolve("responses", responsesPointer))
    : shape.responses;
  const optional = pointer && {
    model: readSingleModel(pointer, block, { ...shape, responses }, context),
    responses,
  };
  const parts = {
    id: idOf(block),
    entry,
    responses: shape.responses,
    sub,
    mapping: mapping as VariableMapping,
    optional,
  };
  return nestedModel(parts, context.study);
}
