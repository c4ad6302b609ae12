# Gives the baseline of "pass" a past, for drift.
set -e
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
git init --quiet
for value in 1.0 1.25; do
  echo "energy $value" > baselines/pass.base
  git add baselines
  git -c user.name=dev -c user.email=dev@example.com commit --quiet --message "Make it $value"
done
echo "energy 1.5" > baselines/pass.base
