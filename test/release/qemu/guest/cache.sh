# shellcheck shell=bash
# What the scripts in this folder share.
scripts=$(dirname "$(realpath "${BASH_SOURCE[0]}")")

give_up() {
  tail -n 20 "$2" >&2
  echo "QEMU guest: $1" >&2
  exit 125
}

# Prints the folder that the script given has filled. It runs once for each version of that script.
built_by() {
  local cache
  cache=${TMPDIR:-/tmp}/cutpress-qemu-$(sha1sum <"$scripts/$1" | cut -c 1-8)
  mkdir -p "$cache"
  (
    flock 9
    [[ -f $cache/ready ]] || { "$scripts/$1" "$cache" &>"$cache/build.log" && touch "$cache/ready"; }
  ) 9>"$cache/lock" || give_up "$1 failed" "$cache/build.log"
  echo "$cache"
}
