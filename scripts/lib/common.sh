# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2034 # the variables are for those who source us
#
# Paths, logged steps, locks and checksums for the build scripts.

set -euo pipefail
shopt -s inherit_errexit

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
build=$top/build
cache=${XDG_CACHE_HOME:-$HOME/.cache}/vgx
jobs=${VGX_JOBS:-$(nproc)}

# QEMU and Linux must not inherit the options of a make that called us.
unset MAKEFLAGS MAKELEVEL MFLAGS MAKEOVERRIDES DESTDIR PREFIX
# Debian's tools and Python come first, and depmod lives in sbin.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin:$PATH
export LC_ALL=C.UTF-8

say()
{
	printf 'vgx: %s\n' "$*" >&2
}

die()
{
	say "error: $*"
	exit 1
}

# show_progress LOG: print the log's last line at intervals until killed.
show_progress()
{
	local interval=60 start=$SECONDS

	[[ -t 2 ]] && interval=15
	# Unlike sleep, read leaves no process behind when we are killed.
	while ! read -r -t "$interval" <> <(:); do
		kill -0 $$ 2>/dev/null || return 0
		say "  $((SECONDS - start)) s: $(tail -n 1 "$1" | cut -c 1-64)"
	done
}

# step TITLE LOG COMMAND...: run a long command with its output in LOG.
step()
{
	local title=$1 log=$2 ticker status
	shift 2

	mkdir -p "$(dirname "$log")"
	: >"$log"
	say "$title"
	show_progress "$log" >/dev/null &
	ticker=$!
	# Not "|| status=$?", which would turn errexit off inside a function.
	set +e
	(set -e; "$@") </dev/null >>"$log" 2>&1
	status=$?
	kill "$ticker" 2>/dev/null
	wait "$ticker" 2>/dev/null
	if ((status)); then
		grep -E -m 20 -A 2 '(error|ERROR|Error):|^E: |undefined' "$log" >&2 ||
			tail -n 20 "$log" >&2
		die "\"$title\" failed with status $status; the log is $log"
	fi
	set -e
}

# lock FILE: hold an exclusive lock until this shell or subshell exits.
lock()
{
	local fd

	mkdir -p "$(dirname "$1")"
	exec {fd}>"$1"
	flock -w 2 "$fd" && return
	say "waiting for another build, which holds $1"
	flock "$fd"
}

# digest: a short checksum of standard input.
digest()
{
	sha256sum | cut -c 1-12
}

# tree_digest PATH...: checksum the names and contents below those paths of
# the checkout.
tree_digest()
{
	(
		cd "$top"
		find "$@" -type f -print0 | sort -z | xargs -0 -r sha256sum | digest
	)
}

# stamp_is FILE TEXT: true if FILE records TEXT.
stamp_is()
{
	[[ -f $1 && $(<"$1") == "$2" ]]
}

# sync_tree [RSYNC-OPTION]... FROM... TO: copy by checksum.  Only the files
# that differ get a new time, so only they are compiled again.
sync_tree()
{
	rsync --recursive --copy-links --checksum --delete "$@"
}

# publish FROM TO: replace TO in one step, as a running guest may be using it.
publish()
{
	mkdir -p "$(dirname "$2")"
	cp --reflink=auto "$1" "$2.$$"
	mv "$2.$$" "$2"
}

# keep_newest COUNT DIRECTORY: remove all but the entries that were touched last.
keep_newest()
{
	find "$2" -mindepth 1 -maxdepth 1 -printf '%T@ %p\n' | sort -rn |
		tail -n "+$(($1 + 1))" | cut -d ' ' -f 2 | xargs -r rm -rf
}

# link_to TARGET LINK: point a symbolic link at TARGET.
link_to()
{
	[[ $(readlink "$2") == "$1" ]] && return
	mkdir -p "$(dirname "$2")"
	ln -sfn "$1" "$2"
}

# package_field PACKAGE FIELD: a control field of an installed package.
package_field()
{
	dpkg-query -W -f "\${$2}" "$1" 2>/dev/null ||
		die "package $1 is not installed; run scripts/setup"
}

project_version()
{
	sed -n "s/^ *version: '\(.*\)',\$/\1/p" "$top/meson.build"
}

# is_plain_path PATH: true if the makefiles of QEMU and Linux can work there.
is_plain_path()
{
	[[ $1 != *[^[:alnum:]/._+@-]* ]]
}

is_plain_path "$cache" ||
	die "QEMU and Linux cannot be built in '$cache';" \
		"set XDG_CACHE_HOME to a path without spaces or punctuation"
