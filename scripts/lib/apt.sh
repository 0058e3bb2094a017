# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Downloads from Debian through a private apt state directory.  It needs no
# root and changes nothing under /etc or /var.

# shellcheck source=scripts/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# apt_sources SUITE: the system's Debian mirrors, with their source packages.
# A SUITE other than "default" is looked for on the main mirror.
apt_sources()
{
	local key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'
	local uri release label

	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --format '$(REPO_URI) $(RELEASE) $(LABEL)' \
		'Origin: Debian' 'Identifier: Packages' 'Component: main' |
		while read -r uri release label; do
			if [[ $1 == default ]]; then
				[[ $release != *-backports ]] || continue
			else
				[[ $label == Debian ]] || continue
				release=$1
			fi
			echo "deb $key $uri $release main"
			echo "deb-src $key $uri $release main"
		done | sort -u
}

# private_apt SUITE TOOL ARGUMENT...: run apt-get or apt-cache on our state.
private_apt()
{
	local state=$cache/apt/$1 tool=$2
	shift 2

	"$tool" -o "Dir::Etc::SourceList=$state/sources.list" \
		-o "Dir::Etc::SourceParts=$state/sources.list.d" \
		-o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache" \
		-o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none \
		-o Acquire::Retries=3 "$@"
}

# apt_refresh SUITE: bring our package lists up to date, at most hourly.
apt_refresh()
(
	state=$cache/apt/$1

	lock "$state/lock"
	[[ -z $(find "$state" -maxdepth 1 -name updated -mmin -60) ]] || return 0
	mkdir -p "$state"/{lists/partial,cache/archives/partial,sources.list.d}
	apt_sources "$1" >"$state/sources.list"
	[[ -s $state/sources.list ]] ||
		die "apt knows no Debian mirror; run 'apt-get update' as root"
	step "Reading Debian's package lists" "$state/update.log" \
		private_apt "$1" apt-get --error-on=any update
	touch "$state/updated"
)

# unpack_package SUITE PACKAGE DIRECTORY
unpack_package()
{
	local download

	mkdir -p "$3"
	download=$(mktemp -d "$3/download.XXXXXX")
	(cd "$download" && private_apt "$1" apt-get download "$2")
	dpkg -x "$download"/*.deb "$3"
	rm -r "$download"
}

# source_version SUITE PACKAGE: the newest version of a source package.
source_version()
{
	local version newest=

	apt_refresh "$1"
	for version in $(private_apt "$1" apt-cache showsrc --only-source "$2" |
			 sed -n 's/^Version: //p'); do
		if dpkg --compare-versions "$version" gt "$newest"; then
			newest=$version
		fi
	done
	[[ $newest ]] || die "Debian has no source package $2 (suite: $1)"
	echo "$newest"
}
