# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# shellcheck disable=SC2034 # the suites use the variables
#
# What the scripts of the apps and x11 suites share, on the host and in the guest.

built=build/userspace
bunny=/usr/share/glmark2/models/bunny.obj

# on_llvmpipe COMMAND...
on_llvmpipe()
{
	__EGL_VENDOR_LIBRARY_FILENAMES=/usr/share/glvnd/egl_vendor.d/50_mesa.json \
		__GLX_VENDOR_LIBRARY_NAME=mesa LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=llvmpipe "$@"
}

# looks_like ACTUAL EXPECTED: 99.9% of the pixels agree within 3 levels.
looks_like()
{
	"$built/tests/common/picture-compare" -c 3 -p 0.1 -o "${1%.png}" "$1" "$2"
}

# await COMMAND...: repeat it until it succeeds.  The limit only ends a hang.
await()
{
	local end=$((SECONDS + 240))

	until "$@" 2>/dev/null; do
		if ((SECONDS > end)); then
			"$@"
			return
		fi
		sleep 0.2
	done
}

# fails_with STATUS TEXT COMMAND...: it exits so, and says TEXT on standard error.
fails_with()
{
	local message status=0

	message=$("${@:3}" 2>&1 >/dev/null) || status=$?
	echo "$message"
	expect_equal "status $status" "status $1"
	[[ $message == *"$2"* ]]
}

# in_background LOG COMMAND...: it is killed when the test ends.  $! is its ID.
in_background()
{
	: >"$1"
	"${@:2}" >"$1" 2>&1 &
	# shellcheck disable=SC2046 # one word for each job
	trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
}
