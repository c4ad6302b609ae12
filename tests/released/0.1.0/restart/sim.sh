# f = x^2, with its gradient where that is asked for. g is NaN, an infinity, -0 or x.
echo call >> calls.log
awk '$2 == "x" { x = $1 } $2 == "ASV_1:f" { asv = $1 }
  END { printf "%.17g f\n%s g\n", x * x, x == 1 ? "nan" : x == 2 ? "-inf" : x == 3 ? "-0" : x
        if (asv > 1) printf "[ %.17g ]\n[ 1 ]\n", 2 * x }' "$1" > "$2"
