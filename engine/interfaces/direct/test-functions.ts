// The standard test problems, defined as Dakota defines them, so that its inputs give its results.

interface TestFunctionSetup {
  variables: readonly string[];
  responses: readonly string[];
  components: readonly string[];
  /** Refuses the input unless the condition holds. */
  need: (holds: boolean, what: string) => void;
}

type Point = readonly number[];

/** Gradients are by all variables. */
type TestFunction = (setup: TestFunctionSetup) => {
  values: (x: Point) => number[];
  gradients: (x: Point) => number[][];
};

const sum = (terms: Point) => terms.reduce((total, term) => total + term, 0);
const dot = (a: Point, b: Point) => sum(a.map((value, i) => value * (b[i] as number)));

/** Finds variables by their usual labels if they all have them, and otherwise takes them in order. */
function byLabel(
  setup: TestFunctionSetup,
  labels: string[],
  inOrder: ReturnType<TestFunction>,
): ReturnType<TestFunction> {
  setup.need(setup.variables.length === labels.length, `${labels.length} variables`);
  const places = labels.map((label) => setup.variables.indexOf(label));
  if (places.includes(-1) || places.every((place, i) => place === i)) return inOrder;
  const ordered = (x: Point) => places.map((place) => x[place] as number);
  return {
    values: (x) => inOrder.values(ordered(x)),
    gradients: (x) =>
      inOrder.gradients(ordered(x)).map((row) => x.map((_, i) => row[places.indexOf(i)] as number)),
  };
}

const rosenbrock: TestFunction = (setup) => {
  setup.need(setup.responses.length <= 2, "1 response, or 2 residuals");
  const residuals = setup.responses.length === 2;
  return byLabel(setup, ["x1", "x2"], {
    values([x = 0, y = 0]) {
      const [valley, offset] = [y - x * x, 1 - x];
      return residuals ? [10 * valley, offset] : [100 * valley * valley + offset * offset];
    },
    gradients([x = 0, y = 0]) {
      if (residuals)
        return [
          [-20 * x, 10],
          [-1, 0],
        ];
      return [[-400 * (y - x * x) * x - 2 * (1 - x), 200 * (y - x * x)]];
    },
  });
};

const textBook: TestFunction = ({ variables, responses, need }) => {
  need(responses.length <= 3, "at most 3 responses");
  need(responses.length === 1 || variables.length > 1, "2 variables or more for its constraints");
  return {
    values(point) {
      const [x = 0, y = 0] = point;
      return [sum(point.map((value) => (value - 1) ** 4)), x * x - y / 2, y * y - x / 2].slice(
        0,
        responses.length,
      );
    },
    gradients(point) {
      const [x = 0, y = 0] = point;
      const padded = (...row: number[]) => point.map((_, i) => row[i] ?? 0);
      return [point.map((value) => 4 * (value - 1) ** 3), padded(2 * x, -0.5), padded(-0.5, 2 * y)];
    },
  };
};

/** An engine's cylinder head: power and warranty, against stress, warranty and machining time. */
const cylinderHead: TestFunction = ({ variables, responses, need }) => {
  need(variables.length === 2 && responses.length === 4, "2 variables and 4 responses");
  const wallOf = (intake: number) => 3.25 - 1.34 - (intake + 1.556) / 2;
  return {
    values([intake = 0, flatness = 0]) {
      const power = 250 + 200 * (intake / 1.833 - 1);
      const warranty = 1 + 0.15 * (4 - flatness);
      const stress = 750 + Math.abs(wallOf(intake)) ** -2.5;
      const time = 45 + 4.5 * (4 - flatness) ** 1.5;
      return [-(power / 250 + warranty), stress / 1500 - 1, 1 - warranty, time / 60 - 1];
    },
    gradients([intake = 0, flatness = 0]) {
      const wall = wallOf(intake);
      const stress = (1.25 * Math.sign(wall) * Math.abs(wall) ** -3.5) / 1500;
      return [
        [-0.8 / 1.833, 0.15],
        [stress, 0],
        [0, 0.15],
        [0, -0.1125 * Math.sqrt(4 - flatness)],
      ];
    },
  };
};

/** A beam of width w and thickness t, with yield stress R and modulus E, under loads X and Y. */
const cantilever: TestFunction = (setup) => {
  const { variables, responses, need } = setup;
  need(responses.length === 2 || responses.length === 3, "3 responses, or 2 to leave out the area");
  const partsOf = (point: Point) => {
    const [w = 0, t = 0, R = 0, E = 0, X = 0, Y = 0] = point.length === 4 ? [2.5, 2.5, ...point] : point;
    const [byY, byX] = [(600 * Y) / (w * t * t * R), (600 * X) / (w * w * t * R)];
    const [a, b] = [Y / (t * t), X / (w * w)];
    const load = a * a + b * b;
    return { w, t, R, E, byX, byY, a, b, load, displacement: (4e6 * Math.sqrt(load)) / (E * w * t * 2.2535) };
  };
  return byLabel(setup, ["w", "t", "R", "E", "X", "Y"].slice(variables.length === 4 ? 2 : 0), {
    values(point) {
      const { w, t, byX, byY, displacement } = partsOf(point);
      return [w * t, byX + byY - 1, displacement - 1].slice(-responses.length);
    },
    gradients(point) {
      const { w, t, R, E, byX, byY, a, b, load, displacement } = partsOf(point);
      const stress = [-(byY + 2 * byX) / w, -(2 * byY + byX) / t, -(byX + byY) / R, 0];
      const bySize = [-(1 + (2 * b * b) / load) / w, -(1 + (2 * a * a) / load) / t];
      const rows = [
        [t, w, 0, 0, 0, 0],
        [...stress, 600 / (w * w * t * R), 600 / (w * t * t * R)],
        [...bySize, 0, -1 / E, b / (load * w * w), a / (load * t * t)].map((share) => share * displacement),
      ];
      return rows.slice(-responses.length).map((row) => row.slice(-point.length));
    },
  });
};

/** Genz's oscillatory (`os`) and corner-peak (`cp`) integrands; the digit says how fast the coefficients decay. */
const genz: TestFunction = ({ variables, responses, components: [name = "os1"], need }) => {
  need(responses.length === 1, "1 response");
  need(/^(os|cp)[123]$/.test(name), `the analysis component os1, os2, os3, cp1, cp2 or cp3, not '${name}'`);
  const n = variables.length;
  const oscillates = name.startsWith("os");
  const decay = variables.map(
    (_, i) => [i + 0.5, (i + 1) ** -2, 1e-8 ** ((i + 1) / n)][Number(name[2]) - 1] as number,
  );
  const total = sum(decay);
  const c = decay.map((value) => ((oscillates ? 4.5 : 0.25) * value) / total);
  return {
    values: (x) => [oscillates ? Math.cos(dot(c, x)) : (1 + dot(c, x)) ** -(n + 1)],
    gradients(x) {
      const slope = oscillates ? -Math.sin(dot(c, x)) : -(n + 1) * (1 + dot(c, x)) ** -(n + 2);
      return [c.map((value) => value * slope)];
    },
  };
};

/** A bowl with ripples, and so with many local minima. */
const quasiSine: TestFunction = ({ responses, need }) => {
  need(responses.length === 1, "1 response");
  const angles = (x: Point) => x.map((value) => (16 / 15) * value - 0.7);
  return {
    values: (x) => [
      sum(angles(x).map((u) => 0.3 + Math.sin(u) + Math.sin(u) ** 2 + 0.02 * Math.sin(40 * u))),
    ],
    gradients: (x) => [
      angles(x).map((u) => (16 / 15) * (Math.cos(u) + Math.sin(2 * u) + 0.8 * Math.cos(40 * u))),
    ],
  };
};

/** Ishigami's function with a = 7 and b = 0.1, on the unit cube. */
const ishigami: TestFunction = (setup) => {
  setup.need(setup.responses.length === 1, "1 response");
  const angles = (x: Point) => x.map((value) => 2 * Math.PI * value - Math.PI);
  return byLabel(setup, ["x1", "x2", "x3"], {
    values(x) {
      const [a = 0, b = 0, c = 0] = angles(x);
      return [(1 + 0.1 * c ** 4) * Math.sin(a) + 7 * Math.sin(b) ** 2];
    },
    gradients(x) {
      const [a = 0, b = 0, c = 0] = angles(x);
      const slopes = [(1 + 0.1 * c ** 4) * Math.cos(a), 7 * Math.sin(2 * b), 0.4 * c ** 3 * Math.sin(a)];
      return [slopes.map((slope) => 2 * Math.PI * slope)];
    },
  });
};

export const TEST_FUNCTIONS: Readonly<Record<string, TestFunction>> = {
  rosenbrock,
  text_book: textBook,
  cyl_head: cylinderHead,
  cantilever,
  genz,
  quasi_sine_fcn: quasiSine,
  sobol_ishigami: ishigami,
};
