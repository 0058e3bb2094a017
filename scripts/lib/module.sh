# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Running Kbuild on the driver.  It writes objects beside their sources, so it
# is given a copy of them.

# shellcheck source=scripts/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

module_sources=(Kbuild driver uapi)

# stage_module DIRECTORY: update the copy and print its path.  Kbuild cannot
# work in a path with a space, so then DIRECTORY is a link into the cache.
stage_module()
{
	local objects=$1

	if ! is_plain_path "$objects"; then
		objects=$cache/module/$(digest <<<"$1")
		link_to "$objects" "$1"
	fi
	mkdir -p "$objects"
	(cd "$top" && sync_tree --filter='protect .*' --filter='protect *.o' \
		--filter='protect *.ko' --filter='protect *.mod*' \
		--filter='protect *.order' "${module_sources[@]}" "$objects/")
	echo "$objects"
}

# kbuild KERNEL DIRECTORY MAKE-ARGUMENT...
kbuild()
{
	make -C "$(readlink -f "$build/kernel/$1/build")" -j "$jobs" "M=$2" \
		KCFLAGS=-Werror "${@:3}"
}
