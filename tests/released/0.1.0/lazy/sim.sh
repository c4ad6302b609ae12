x=$(awk '$2 == "x" { print $1 + 0 }' "$1")
case $x in
  3) echo fail > "$2" ;;
  4) echo "no licence" ;;
  *) echo "$x.25 f" > "$2" ;;
esac
