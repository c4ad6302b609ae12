import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareSeries } from "../../../harness/compare/index.ts";
import { diff, report, same } from "./support.ts";

const named =
  (outputName) =>
  (...rules) => ({ outputName, rules });
const [xml, yaml, json] = ["out.xml", "out.yaml", "out.json"].map(named);

describe("XML", () => {
  test.each([
    ['<a x="1.5" y="b"/>', "<?xml version='1.0'?>\r\n<a y='b'\r\n x='1.5000000001'></a>", true],
    ['<a x="1.5"/>', '<a x="1.6"/>', false],
    ['<a x=""/>', "<a/>", false],
    ["<a>1.0 2.0\n3.0D+00</a>", "<a>\n 1.0000000001\n 2.0 3.0 </a>", true],
    ["<a>1.0 2.0</a>", "<a>2.0 1.0</a>", false],
    ["<a>1.0 2.0</a>", "<a>1.0 2.0 3.0</a>", false],
    ["<a>1.0 2.0</a>", "<a>1.0 NaN</a>", false],
    ["<a>9007199254740992</a>", "<a>9007199254740993</a>", false],
    ["<a>1.5 eV</a>", "<a>1.5000000001\neV</a>", true],
    ["<a>1.5 eV</a>", "<a>1.5 Ry</a>", false],
    ["<a><b/><c/></a>", "<a><b><c/></b></a>", false],
    ["<a><b/><c/></a>", "<a><c/><b/></a>", false],
    ["<a><b/><c/><b/></a>", "<a><b/><b/><c/></a>", false],
    ["<a><b/></a>", "<a><b/><b/></a>", false],
    ['<a b="1"/>', "<a><b>1</b></a>", false],
    ["<a>x<b/>y</a>", "<a>x\n<b/>\ny</a>", true],
    ["<a>x<b/></a>", "<a><b/>x</a>", false],
    ["<a>x<b/>y</a>", "<a>x<b/>z</a>", false],
    ["<a>&lt;&#233;1.5</a>", "<a><![CDATA[<é]]>1.5</a>", true],
    ["<a><![CDATA[1.5]]></a>", "<a><![CDATA[2.5]]></a>", false],
    ['<!DOCTYPE a [<!ENTITY g "9.81">]><a>&g;</a>', '<!DOCTYPE a [<!ENTITY g "9.81">]><a>9.810</a>', true],
    [
      '<!DOCTYPE a [<!ENTITY g SYSTEM "g">]><a>&g;</a>',
      '<!DOCTYPE a [<!ENTITY g SYSTEM "h">]><a>&g;</a>',
      false,
    ],
    ['<p:a xmlns:p="u" p:x="1"/>', '<a xmlns="u" xmlns:q="u" q:x="1"/>', true],
    ['<a xmlns="u"/>', '<a xmlns="v"/>', false],
    ['<a xmlns:p="u" p:x="1"/>', '<a x="1"/>', false],
    ['<a xmlns:p="u" t="p:T"/>', '<a xmlns:p="v" t="p:T"/>', false],
    ["<a><!-- E = 1.5 --></a>", "<a><!-- E = 2.5 --></a>", false],
    ["<?x a?><a/>", "<?x b?><a/>", false],
    ['<a xml:space="preserve"> x</a>', '<a xml:space="preserve">x</a>', false],
    ['<a d="<workdir>/x" e="1"/>', '<a e="1" d="<workdir>/x"/>', true],
    ['<a __proto__="1"/>', '<a __proto__="2"/>', false],
  ])("%s against %s: %s", (base, tst, expected) => {
    expect(same(base, tst, { format: "xml" })).toBe(expected);
  });

  test.each([
    ["ISO-8859-1", Buffer.from("é", "latin1"), "é"],
    ["KOI8-R", Buffer.of(0xc4), "д"],
  ])("%s is decoded", (name, bytes, text) => {
    const file = Buffer.concat([
      Buffer.from(`<?xml version="1.0" encoding="${name}"?><a>`),
      bytes,
      Buffer.from("</a>"),
    ]);
    expect(same(file, Buffer.from(`\uFEFF<a>${text}</a>`, "utf16le"), { format: "xml" })).toBe(true);
  });

  const run = (e, time, eig) =>
    `<run>\n<e unit="Ha">${e}</e>\n<step t="1.0"/>\n<step t="${time}"/>\n<eig>\n1.0\n${eig}</eig>\n</run>`;

  test("a difference has its path, its line and the numbers as written", () => {
    expect(diff(run("1.50", 2.5, 3.5), run("1.60", 2.6, 3.6), xml()).differences).toMatchObject([
      { path: "$.run.e", baseLine: 2, values: [{ base: "1.50", tst: "1.60" }] },
      { path: "$.run.step[1].@t", baseLine: 4 },
      { path: "$.run.eig.#text[1]", baseLine: 7 },
    ]);
  });

  test("the scope of each series selects it", async () => {
    const [base, tst] = [run(1.5, 2.5, 3.5), run(1.6, 2.6, 3.6)];
    const rules = [];
    await compareSeries({ text: base }, { text: tst }, xml(), (values) => {
      for (const { agree, series } of values) if (!agree) rules.push({ ...series.scope, abs: 0.2 });
    });
    expect(same(base, tst, xml(...rules))).toBe(true);
    for (const rule of rules) expect(diff(base, tst, xml(rule)).values.differing).toBe(2);
  });

  test.each([
    ["$.run.step.@t", true],
    ["$.run[0].step[*].@t", true],
    ["$..@t", true],
    ["$.run.*.@t", true],
    ["$.run.step[0]", false],
    ["$.run.*.step", false],
    ["$.run[*].@t", false],
  ])("the path %s covers the second step's time: %s", (path, expected) => {
    expect(same(run(1, 2.5, 3), run(1, 2.6, 3), xml({ path, ignore: true }))).toBe(expected);
  });

  test("an ignored element may move or vanish", () => {
    const options = xml({ path: "$.a.t", ignore: true });
    for (const tst of ["<a><b/><t>2</t></a>", "<a><b/></a>"])
      expect(same("<a><t>1</t><b/></a>", tst, options)).toBe(true);
  });

  test.each([
    ["<a>\n<b></a>", /^tst:2: not well-formed XML: unexpected close tag/],
    ["<a>\n<b>", /^tst:2: .*ends before/],
    ['<a x="1" x="2"/>', /attribute twice/],
    ["<a/><a/>", /second root/],
    ["<a/>1.5", /outside/],
    ["<a>&nbsp;</a>", /entity/],
    ["<a>".repeat(1000), /limit of 500/],
  ])("a broken result is refused with its place (%#)", (tst, fault) => {
    expect(() => diff("<a/>", tst, xml())).toThrow(fault);
  });

  test("the deepest XML that is allowed can be compared", () => {
    const nest = (value) => "<a>".repeat(500) + value + "</a>".repeat(500);
    const options = { ...xml({ path: "$..b", ignore: true }), tolerance: { absOfMax: 1e-9 } };
    expect(diff(nest("1.0"), nest("2.0"), options).values.differing).toBe(1);
  });
});

describe("YAML", () => {
  test("a key that moves to another parent is a difference", () => {
    const options = { ...yaml(), tolerance: { rel: 1e-6 } };
    expect(
      diff("inlet:\n  p: 1.5\nloss: 2.5\n", "inlet:\n  p: 1.5\n  loss: 2.5\n", options).differences,
    ).toMatchObject([
      { kind: "added", path: "$.inlet.loss", tstLine: 3 },
      { kind: "removed", path: "$.loss", baseLine: 3 },
    ]);
  });

  test.each([
    ["a: 1.5\nb: [1, 2]", "\uFEFFb:\r\n- 1\r\n- 2\r\n'a': 1.5000000001\r\n", true],
    ["a: 9007199254740992", "a: 9007199254740993", false],
    ["a: [.inf, .NaN, ~, True]", "a: [+.Inf, nan, null, true]", true],
    ["a: .inf", "a: -.inf", false],
    ["a: 1.5", "a: '1.5'", false],
    ["a: '1.10'", "a: '1.1'", false],
    ["a: !!str 1.10", "a: !!str 1.1", false],
    ["a: run 5", "a: 'run 5'", true],
    ["a: 1.5 eV", "a: 1.5000000001 eV", true],
    ["a: 010", "a: 10", false],
    ["a: no", "a: 'no'", false],
    ["a:", "a: ''", false],
    ["a: !m 1.5", "a: !ft 1.5", false],
    ["a: !m [1]", "a: !ft [1]", false],
    ["a: |\n  1.5\n  # x\n", "a: |\n  1.5000000001\n  # x\n", true],
    ["a: |\n  x\n  y\n", "a: |\n  x y\n", false],
    ["a: 1\na: 2", "a: 2", false],
    ["a: 1\na: 2", "a: 3\na: 2", false],
    ["a: &x [1.5]\nb: *x", "a: [1.5]\nb: [1.5]", true],
    ["a: &x 1\nb: &y 2\nc: *x", "a: &x 1\nb: &y 2\nc: *y", false],
    ["a: &x {p: 1, q: 2}\nb: {q: 3, <<: *x}", "a: {p: 1, q: 2}\nb: {p: 1, q: 3}", true],
    ["? [1, 2]\n: x", "? [1, 3]\n: x", false],
    ["a: [x: 1]", "a: [{x: 1}]", true],
    ["a: 1", "---\na: 1\n...\n", true],
    ["a: 1\n---\na: 2", "a: 1\n---\na: 3", false],
    ["a: 1\n---\na: 2", "a: 1", false],
    ["a: 1\n---\na: 2", "- a: 1\n- a: 2", false],
    ["a: 1 # E = 1.5", "a: 1 # E = 2.5", false],
    ["a: 1 # m\nb: 2 # s", "b: 2 # s\na: 1 # m", true],
  ])("%j against %j: %s", (base, tst, expected) => {
    expect(same(base, tst, { format: "yaml" })).toBe(expected);
  });

  test("several documents are an array, and comments can be ignored", () => {
    const options = yaml({ path: "$.#comment", ignore: true });
    expect(diff("# a\na: 1.5\n---\na: 2.5", "a: 1.5\n---\na: 2.6", options).differences).toMatchObject([
      { path: "$[1].a", baseLine: 4, tstLine: 3 },
    ]);
  });

  const doubling = Array.from({ length: 40 }, (_, at) => `k${at + 1}: &a${at + 1} [*a${at}, *a${at}]`);
  test.each([
    ["a: 1\n b: 2", /^tst:\d: not valid YAML/],
    ["a: &x [*x]", /alias \*x/],
    [["k0: &a0 1", ...doubling].join("\n"), /aliases stand for more than the limit/],
    ["[".repeat(600) + "]".repeat(600), /limit of 500/],
  ])("a broken result is refused (%#)", (tst, fault) => {
    expect(() => diff("a: 1", tst, yaml())).toThrow(fault);
  });
});

describe("as text", () => {
  test.each([
    ["<a>1.5<b>", "<a>1.5000000001<b>", xml(), /base:1: not well-formed XML/],
    ["a: b: 1.5", "a: b: 1.5000000001", yaml(), /not valid YAML/],
    ["x 1.5\ny 2", "x 1.5000000001\ny 2", yaml(), /neither keys nor lists/],
    ["t: 1\ne: 2", "t: 5\ne: 2", yaml({ lines: "^t:", ignore: true }), /a rule for lines/],
    ["<a>\n<b/>\n<c/>\n</a>", "<a>\n<c/>\n<b/>\n</a>", xml({ unordered: true }), /a rule for lines/],
  ])("%j agrees with %j, and the report says why", (base, tst, options, reason) => {
    expect(diff(base, tst, options)).toMatchObject({ same: true, format: "text" });
    expect(report(base, tst, options)).toMatch(reason);
  });

  test("a rule for the lines of another output changes nothing", () => {
    const options = yaml({ lines: "^residual", abs: 1 }, { column: "wall", ignore: true });
    expect(diff("a:\n b: 1\nc: 2", "a:\n b: 1\n c: 2", options)).toMatchObject({
      same: false,
      format: "yaml",
    });
  });

  test("a format that is set is never given up", () => {
    expect(() => diff("<a>1.5", "<a>1.6", { format: "xml" })).toThrow(/^base:1: not well-formed/);
  });
});

describe("in any order", () => {
  const free = (path) => ({ path, unordered: true });

  test.each([
    [
      '{"a": [1.5, "x", {"p": 1, "q": 2}]}',
      '{"a": [{"q": 2, "p": 1}, 1.5000000001, "x"]}',
      json(free("$.a")),
      true,
    ],
    ["[1, 1, 2]", "[1, 2, 2]", json(free("$")), false],
    ["[1, 2]", "[2, 1, 1]", json(free("$")), false],
    ["[[1, 2], [3, 4]]", "[[4, 3], [1, 2]]", json(free("$")), false],
    ["[[1, 2], [3, 4]]", "[[4, 3], [1, 2]]", json(free(["$", "$[*]"])), true],
    ["[[1, 2], [3, 4]]", "[[1, 3], [2, 4]]", json(free(["$", "$[*]"])), false],
    ["[[], {}]", "[{}, []]", json(free("$")), true],
    ["[[], []]", "[{}, []]", json(free("$")), false],
    ["[1, 2]", "[2, 1]", json({ unordered: true }), false],
    ["a: [x, 2]\nb: [1, 2]", "a: [2, x]\nb: [2, 1]", yaml(free("$.a")), false],
    ["a: 1\n---\na: 2", "a: 2\n---\na: 1", yaml(free("$")), true],
    ['<a><b x="1"/><b x="2"/></a>', '<a><b x="2"/><b x="1"/></a>', xml(free("$.a.b")), true],
    ["<a><b>1</b><c/><b>2</b></a>", "<a><c/><b>2</b><b>1</b></a>", xml(free("$.a")), true],
    ["<a><b>1 2</b><b>3 4</b></a>", "<a><b>4 3</b><b>1 2</b></a>", xml(free("$.a")), false],
    ["<a>1 2</a>", "<a>2 1</a>", xml(free("$.a.#text")), true],
    ["<a>1 2</a>", "<a>2 1</a>", xml(free("$.a")), false],
  ])("%j against %j (%#)", (base, tst, options, expected) => {
    expect(same(base, tst, options)).toBe(expected);
  });

  test("a key pairs the items, however far their values are apart", () => {
    const options = yaml({ path: "$[*].id", key: true });
    const { differences } = diff(
      "- {id: 1, v: 1.5}\n- {id: 2, v: 2.5}",
      "- {id: 2, v: 1.5}\n- {id: 1, v: 2.5}",
      options,
    );
    expect(differences.map(({ path, tstLine }) => [path, tstLine])).toEqual([
      ["$[0].v", 2],
      ["$[1].v", 1],
    ]);
  });

  test("the rule counts as used where the order happens to be the same", () => {
    expect(diff("<a><b/><c/></a>", "<a><b/><c/></a>", xml(free("$.a"), free("$.z"))).usedRules).toEqual([0]);
  });

  test("nested arrays agree exactly when some order of them does", () => {
    const someOrder = (a, b, agree) =>
      a.length === b.length &&
      (a.length === 0 ||
        b.some((item, at) => agree(a[0], item) && someOrder(a.slice(1), b.toSpliced(at, 1), agree)));
    const lists = fc.array(fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 2, maxLength: 2 }), {
      minLength: 3,
      maxLength: 3,
    });
    const options = { ...json(free(["$", "$[*]"])), tolerance: { abs: 1, integers: true } };
    const property = fc.property(lists, lists, (a, b) => {
      const expected = someOrder(a, b, (x, y) => someOrder(x, y, (p, q) => Math.abs(p - q) <= 1));
      expect(diff(JSON.stringify(a), JSON.stringify(b), options).same).toBe(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 120 });
  });
});
