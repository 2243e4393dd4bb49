# shellcheck shell=bash
# Sourced: moves to an empty folder that is removed at exit, and makes ./origin, a git repository
# of the sources as they are now. So uncommitted changes are tested, and so is an unpacked archive.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

unset "${!GIT_@}"
export GIT_CONFIG_GLOBAL=/dev/null
mkdir origin
cp -R "$root"/{.gitignore,COPYING,README.md,meson.build,meson_options.txt} \
    "$root"/{doc,examples,include,lib,subprojects,tests} origin
git -C origin init --quiet --initial-branch=main
git -C origin add --all
git -C origin -c user.name=test -c user.email=test@example.invalid commit --quiet --message=Sources
