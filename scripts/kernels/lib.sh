# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Debian's kernels for any architecture, unpacked into the cache. They are never
# installed, and apt has a state folder of its own, so the host's is left alone.
# Callers hold $cache/debian.lock.

# shellcheck source=scripts/setup/lib.sh
. "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/../setup/lib.sh"

package_lists+=("$top/scripts/kernels/packages.txt")
apt_state=$cache/apt
apt_options=(-q -o "Dir::State=$apt_state" -o "Dir::State::status=$apt_state/status"
	-o "Dir::Cache=$apt_state" -o "APT::Architectures=amd64,arm64,armhf"
	-o Acquire::Languages=none)
# The suite with Debian's newest kernel
newest=trixie-backports
keyring=/usr/share/keyrings/debian-archive-keyring.gpg
arm64=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
armhf=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)
passed=0
failed=0

need_packages() {
	is_debian || die "this test fetches Debian's kernels, so it needs Debian"
	need_source
}

# An old index names versions that the mirrors have dropped.
update_index() {
	[ -z "$(find "$apt_state/updated" -mmin -60 2>/dev/null)" ] || return 0

	mkdir -p "$apt_state/lists/partial"
	touch "$apt_state/status"
	apt-get "${apt_options[@]}" update >&2 || say "apt-get update failed; trying the index as it is"
	touch "$apt_state/updated"
}

# dependency PACKAGE PATTERN: the name of the first that matches.
dependency() {
	apt-cache "${apt_options[@]}" show --no-all-versions "$1" | sed -n 's/^Depends: //p' |
		tr -s ', ' '\n' | sed -n "/^$2\$/p" | sed -n 1p | grep . ||
		die "apt knows no $1 that depends on $2"
}

# newest_headers NAME ARCH: the package that linux-headers-NAME stands for. Debian replaces it
# days before linux-headers-NAME, which waits for a signature, so any later one of its series does.
newest_headers() {
	local named series

	named=$(dependency "linux-headers-$1:$2" 'linux-headers-.*') || return
	series=$(cut -d. -f1-2 <<<"$named")
	apt-cache "${apt_options[@]}" pkgnames "$series." |
		grep -x "$series\.[0-9]*[-+][a-z]*[0-9]*-${named##*-}" | sort -V | tail -n 1 ||
		die "apt knows no $named, and none that replaces it"
}

# unpack_packages FOLDER PACKAGE...
unpack_packages() {
	local folder=$1 file

	rm -rf "$folder"
	mkdir -p "$folder"
	(cd "$folder" && apt-get "${apt_options[@]}" download "${@:2}" >&2) ||
		die "could not download ${*:2}"
	for file in "$folder"/*.deb; do
		dpkg-deb -x "$file" "$folder"
		rm "$file"
	done
}

# need_headers NAME ARCH: sets $debian to the folder for Debian's linux-headers-NAME.
need_headers() {
	local name=$1 arch=$2 headers common kbuild

	debian=$cache/debian-${suite:+$suite-}$name
	[ ! -e "$debian/build" ] || return 0

	update_index
	headers=$(newest_headers "$name" "$arch")
	common=$(dependency "$headers:$arch" 'linux-headers-.*-common')
	kbuild=$(dependency "$headers:$arch" 'linux-kbuild-.*')
	unpack_packages "$debian" "$headers:$arch" "$common" "$kbuild:$(dpkg --print-architecture)"
	sed -i "s|\([ =]\)/usr/src/|\1$debian/usr/src/|" "$debian/usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" "$debian/build"
}

kernel_release() {
	basename "$(readlink "$debian/build")" | sed 's/^linux-headers-//'
}

# with_newest COMMAND...: meanwhile packages come from $newest, and so do the tools that build
# modules, as that kernel's own helpers need a newer C library than the host's.
with_newest() {
	local suite=$newest apt_state=$cache/apt-$newest tools=$cache/tools-$newest mirror
	local apt_options=("${apt_options[@]//$cache\/apt/$apt_state}"
		-o "Dir::Etc::SourceList=$apt_state/sources.list" -o Dir::Etc::SourceParts=-
		-o "APT::Default-Release=$newest")

	# shellcheck disable=SC2016
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
	mkdir -p "$apt_state"
	printf "deb [signed-by=$keyring] %s %s main\n" "$mirror" "${newest%-*}" "$mirror" "$newest" \
		>"$apt_state/sources.list"
	"$@"
}

# need_tools_of_suite: unpacks make, the compiler of $debian and all that they need in $tools.
need_tools_of_suite() {
	local compiler packages

	[ ! -e "$tools/usr/bin/awk" ] || return 0

	update_index
	compiler=$(sed -n 's/^CONFIG_CC_VERSION_TEXT="\(.*\)-\(gcc-[0-9]*\) .*/\2-\1/p' \
		"$debian/build/.config")
	mapfile -t packages < <(apt-get "${apt_options[@]}" -s --no-install-recommends install \
		"$compiler" coreutils dash diffutils findutils grep libdw-dev make mawk pahole sed |
		sed -n 's/^Inst \([^ ]*\).*/\1/p')
	unpack_packages "$tools" "${packages[@]}"
	ln -s mawk "$tools/usr/bin/awk"
}

# with_tools COMMAND...: in a mount namespace, if they are not the host's.
with_tools() {
	if [ -z "${suite:-}" ]; then
		"$@"
		return
	fi
	need_tools_of_suite
	# shellcheck disable=SC2016
	unshare --map-root-user --mount sh -c 'mount --bind "$0" /usr && PATH=/usr/bin exec "$@"' \
		"$tools/usr" "$@"
}

# arm_make TARGET...: builds in $kernel, a small 32-bit ARM kernel from Debian's source.
arm_make() {
	local config=$top/scripts/kernels/arm.config make

	kernel=$cache/arm-$(cache_key "$config")
	make=(make -s -C "$ksrc" O="$kernel" "${armhf[@]}")
	[ ! -e "$kernel/$1.done" ] || return 0

	say "making '$*' of a small 32-bit ARM kernel in $kernel; this happens once"
	mkdir -p "$kernel"
	"${make[@]}" KCONFIG_ALLCONFIG="$config" allnoconfig
	verify_config "$kernel/.config" "$config"
	"${make[@]}" -j"$(nproc)" "$@"
	touch "$kernel/$1.done"
}

# The modpost in Debian's amd64 package takes a 32-bit module's device table for a 64-bit one.
replace_modpost() {
	arm_make prepare0
	cp "$kernel/scripts/mod/modpost" "$debian/build/scripts/mod/modpost"
}

# make_modules ARCH [MAKE-ARGUMENT...]: a user's make for $debian, in $debian/rawtft.
# Debug information and BTF would only cost time.
make_modules() {
	local target

	case $1 in
	amd64) target=(ARCH=x86) ;;
	arm64) target=("${arm64[@]}") ;;
	armhf) target=("${armhf[@]}") ;;
	esac
	copy_sources "$debian/rawtft" Makefile Kbuild drivers include kunit
	with_tools make -s -C "$debian/rawtft" -j"$(nproc)" KDIR="$debian/build" "${target[@]}" W=1 \
		KCFLAGS='-Werror -g0' CONFIG_DEBUG_INFO_BTF_MODULES= "${@:2}"
}

# check NAME COMMAND...
check() {
	if "${@:2}"; then
		echo "ok      $1"
		passed=$((passed + 1))
	else
		echo "FAILED  $1"
		failed=$((failed + 1))
	fi
}

finish() {
	echo "$passed passed, $failed failed"
	((passed && !failed))
}
