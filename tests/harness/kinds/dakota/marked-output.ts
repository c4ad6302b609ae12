/** Output in Dakota's layout. The first column says how often a line is kept: never, once (+) or twice (2). */
export const MARKED_OUTPUT = `
 Begin Evaluation    1
                       1.0000000000e+00 x1
+<<<<< Function evaluation summary (SIM): 12 total (10 new, 2 duplicate)
+         cost: 12 val (10 n, 2 d), 0 grad (0 n, 0 d), 0 Hess (0 n, 0 d)
+<<<<< Best parameters          =
+                      1.5000000000e+00 x1
+                                     3 n
+                                   red colour
+<<<<< Best objective function (set 2) =
+                     -2.5000000000e-01
+<<<<< Best evaluation ID: 7
+<<<<< Best parameters/responses are not reported
 
+Optimal design:
+   1.0000000000e+00
 <<<<< Function evaluation summary: the script misses this one, and so do its baselines
+<<<<< Results summary:
+   set_id   x1   cost
+        1  -0.5  2.0000000000e+00
+        2     1  3
         3  0.5
+<<<<< Equivalent number of high fidelity evaluations: 4.2000000000e+01
+<<<<< Variance for mean estimator:
+      Initial MC (   10 HF samples): 2.0000000000e-01
 
+  Approximate Mean Response                  =  1.0000000000e+00
+  Importance Factor for x1    =  5.0000000000e-01
+Model evidence (Monte Carlo) = 3.0000000000e-02
+cost:  Min = 1.0000000000e+00  Max = 2.0000000000e+00
 cost:  Min = 1  Max = 2
+Moment statistics for each response function:
+                            Mean           Std Dev
 cost
+  expansion:    1.0000000000e+00  2.0000000000e+00
+  integration:  1.0000000000e+00  2.0000000000e+00
 mass
+  expansion:    3.0000000000e+00  4.0000000000e+00
 
+Sample moment statistics for each posterior variable:
+                            Mean           Std Dev
+            x1  1.0000000000e+00  2.0000000000e+00
+95% confidence intervals for each response function:
+                    LowerCI_Mean      UpperCI_Mean
+          cost  5.0000000000e-01  1.5000000000e+00
+cost Sobol' indices:
+                                  Main             Total
+                      4.0000000000e-01  6.0000000000e-01 x1
                            Interaction
+                      2.0000000000e-01 x1 x2 
+mass Sobol' indices:
+                                  Main             Total
+Coefficients of Polynomial Chaos Expansion for cost:
         coefficient   u1
         ----------- ----
+   1.0000000000e+00  He0
 PDF for cost:
+          Bin Lower          Bin Upper      Density Value
+          ---------          ---------      -------------
+   0.0000000000e+00   1.0000000000e+00   1.0000000000e+00
+     Response Level  Probability Level  Reliability Index  General Rel Index
+     --------------  -----------------  -----------------  -----------------
+   1.0000000000e+00   5.0000000000e-01
+Partial Rank Correlation Matrix between input and output:
+                     cost 
+          x1         -nan 
+Surrogate quality metrics (5-fold CV) for cost:
+   root_mean_squared  1.0000000000e-02
+            rsquared  nan  (n/a for cross-validation)
 
+Wilks Statistics for One-Sided 9.5000000000e+01% Confidence Level, Order = 1 for cost:
 
+    Coverage Level       Upper Bound     Number of Samples
+    --------------   -----------------  -----------------
2   9.0000000000e-01   6.0000000000e+00        29
+   9.5000000000e-01   7.0000000000e+00        59
+Confidence Intervals on Calibrated Parameters:
+            x1: [  9.0000000000e-01,  inf ]
 <<<<< Environment execution completed.`;

export function unmarked(marked) {
  const lines = marked
    .split("\n")
    .map((line) => ({ copies: { "+": 1, 2: 2 }[line[0]] ?? 0, text: `${line.slice(1)}\n` }));
  return {
    output: lines.map(({ text }) => text).join(""),
    kept: lines.map(({ text, copies }) => text.repeat(copies)).join(""),
  };
}
