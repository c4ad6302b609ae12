/* Heat in a rod of length 1, u_t = a u_xx, from a sine. Its ends are held at zero, unless the right one is insulated. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define MOST_CELLS 4096
static const double PI = 3.141592653589793;

static int cells = 10, steps = 100, mode = 1, insulated = 0, verify = 0;
static double diffusivity = 1, duration = 0.1;
static char scheme[32] = "explicit", restart[128] = "";

static int read_input(FILE *input) {
  char line[256], first;
  while (fgets(line, sizeof line, input)) {
    if (sscanf(line, " %c", &first) != 1 || first == '#') continue;
    if (sscanf(line, " cells %d", &cells) == 1 || sscanf(line, " steps %d", &steps) == 1 ||
        sscanf(line, " mode %d", &mode) == 1 || sscanf(line, " scheme %31s", scheme) == 1 ||
        sscanf(line, " diffusivity %lf", &diffusivity) == 1 || sscanf(line, " duration %lf", &duration) == 1 ||
        sscanf(line, " insulated %d", &insulated) == 1 || sscanf(line, " verify %d", &verify) == 1 ||
        sscanf(line, " restart %127s", restart) == 1)
      continue;
    fprintf(stderr, "cannot read: %s", line);
    return 0;
  }
  return cells >= 2 && cells <= MOST_CELLS && steps >= 1;
}

/* The share of each step that is taken implicitly. */
static double theta_of(const char *name) {
  if (strcmp(name, "explicit") == 0) return 0;
  if (strcmp(name, "crank-nicolson") == 0) return 0.5;
  return strcmp(name, "implicit") == 0 ? 1 : -1;
}

static double exact(double x, double time) {
  double wave = (mode - 0.5 * insulated) * PI;
  return sin(wave * x) * exp(-diffusivity * wave * wave * time);
}

/* One step of the theta scheme, solved by the Thomas algorithm. */
static void advance(double *u, double ratio, double theta) {
  static double upper[MOST_CELLS], right[MOST_CELLS];
  double off = -theta * ratio;
  for (int i = 1; i < cells; i++) {
    double known = u[i] + (1 - theta) * ratio * (u[i - 1] - 2 * u[i] + u[i + 1]);
    double pivot = 1 - 2 * off - off * upper[i - 1];
    upper[i] = off / pivot;
    right[i] = (known - off * right[i - 1]) / pivot;
  }
  if (insulated) {
    /* A mirror image of the last inner point keeps the boundary at second order. */
    int n = cells;
    double known = u[n] + (1 - theta) * ratio * 2 * (u[n - 1] - u[n]);
    u[n] = (known - 2 * off * right[n - 1]) / (1 - 2 * off - 2 * off * upper[n - 1]);
  }
  for (int i = cells - 1; i > 0; i--) u[i] = right[i] - upper[i] * u[i + 1];
}

static void report(const double *u, double time) {
  double heat = 0, peak = 0;
  for (int i = 1; i < cells; i++) {
    heat += u[i] / cells;
    peak = fmax(peak, u[i]);
  }
  printf("%6.4f  %.16e  %23.16e\n", time, peak, heat);
}

static void report_error(const double *u) {
  double error = 0;
  for (int i = 0; i <= cells; i++) {
    double off = fabs(u[i] - exact((double)i / cells, duration));
    if (!(off <= error)) error = off;
  }
  printf("error %.6e\n", error);
}

static int read_profile(double *u) {
  FILE *file = fopen(restart, "r");
  int count = 0;
  if (!file || fscanf(file, "%*s") != 0) return 0;
  while (count <= cells && fscanf(file, "%*f,%lf", &u[count]) == 1) count++;
  return fclose(file) == 0 && count > cells;
}

static int write_profile(const double *u) {
  FILE *file = fopen("profile.csv", "w");
  if (!file) return 0;
  fprintf(file, "x,u\n");
  for (int i = 0; i <= cells; i++) fprintf(file, "%.6f,%.16e\n", (double)i / cells, u[i]);
  return fclose(file) == 0;
}

int main(int argc, char **argv) {
  static double u[MOST_CELLS + 1];
  FILE *input = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (!input || !read_input(input) || theta_of(scheme) < 0) {
    fprintf(stderr, "usage: rod INPUT\n");
    return 2;
  }
  double theta = theta_of(scheme), dt = duration / steps;
  double ratio = diffusivity * dt * cells * cells;
  if ((1 - 2 * theta) * ratio > 0.5) {
    printf("unstable: a dt / dx^2 is %.3f, above 0.5\n", ratio);
    return 1;
  }

  for (int i = 1; i < cells + insulated; i++) u[i] = exact((double)i / cells, 0);
  if (restart[0] && !read_profile(u)) {
    fprintf(stderr, "cannot restart from %s\n", restart);
    return 2;
  }
  printf("%s, %d cells, %d steps\n%-6s  %-22s   %s\n", scheme, cells, steps, "time", "peak", "heat");
  for (int step = 1; step <= steps; step++) {
    advance(u, ratio, theta);
    if (4 * step % steps == 0) report(u, step * dt);
  }
  if (verify) report_error(u);
  printf("elapsed %.6f s\n", (double)clock() / CLOCKS_PER_SEC);
  return write_profile(u) ? 0 : 2;
}
