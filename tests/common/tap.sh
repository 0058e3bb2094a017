# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# TAP for suites that are shell scripts.  $scratch is a directory that is
# removed at the end.

tap_count=0
tap_failed=0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
echo "TAP version 13"

# check NAME COMMAND...: one test.  COMMAND runs in a subshell that stops at
# the first failure, and its output is shown only then.
check()
{
	local name=$1 status
	shift

	tap_count=$((tap_count + 1))
	(
		set -eE -o pipefail
		trap 'echo "failed at ${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND" >&2' ERR
		"$@"
	) >"$scratch/tap-output" 2>&1
	status=$?
	if ((status)); then
		tap_failed=1
		tail -n 60 "$scratch/tap-output" | awk '{ print "# " $0 }'
		echo "not ok $tap_count - $name"
	else
		echo "ok $tap_count - $name"
	fi
}

# expect_equal ACTUAL EXPECTED
expect_equal()
{
	[[ $1 != "$2" ]] || return 0
	printf 'got:      %q\nexpected: %q\n' "$1" "$2" >&2
	return 1
}

# expect_status STATUS COMMAND...
expect_status()
{
	local status=0

	"${@:2}" || status=$?
	expect_equal "status $status" "status $1"
}

finish()
{
	echo "1..$tap_count"
	exit "$tap_failed"
}
