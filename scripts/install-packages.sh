#!/usr/bin/env bash
# Usage: install-packages.sh GROUP...
# Installs those packages of the groups in packages.txt that this machine lacks.
set -euo pipefail

probe() {
    case $1 in
    command) command -v "$2" ;;
    library) pkg-config --exists "$2" ;;
    python) /usr/bin/python3 -c "import $2" ;;
    file) compgen -G "$2" ;;
    *) false ;;
    esac >/dev/null 2>&1
}

# Prints the packages of the given groups that dpkg has not installed and whose probe fails.
lacking() {
    local installed group package kind subject
    installed=$(dpkg-query --show --showformat='${db:Status-Status}:${Package} ' 2>/dev/null || true)
    while read -r group package kind subject; do
        [[ -n $group && " $* " == *" $group "* ]] || continue
        [[ " $installed" == *" installed:$package "* ]] || probe "$kind" "$subject" || echo "$package"
    done <"${BASH_SOURCE%/*}/packages.txt" | sort -u
}

give_up() {
    echo "$1 Install these packages (as Debian names them), then run make again:" >&2
    echo "    ${missing[*]}" >&2
    exit 1
}

mapfile -t missing < <(lacking "$@")
((${#missing[@]})) || exit 0

command -v apt-get >/dev/null || give_up "This machine has no apt."
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
if ((EUID != 0)); then
    command -v sudo >/dev/null || give_up "You are not root, and there is no sudo."
    apt=(sudo "${apt[@]}")
fi

# The tests start their own servers, so the tools with which a package would enable and start a
# system service do nothing here.
inert=$(mktemp -d)
trap 'rm -rf "$inert"' EXIT
for tool in deb-systemd-helper deb-systemd-invoke invoke-rc.d update-rc.d; do
    ln -s /bin/true "$inert/$tool"
done
apt+=(-o "DPkg::Path=$inert:/usr/sbin:/usr/bin:/sbin:/bin")

echo "Installing ${missing[*]}"
# One unreachable source fails the update, though the others may hold all that is needed.
"${apt[@]}" update || true
if ! log=$("${apt[@]}" install --yes --no-install-recommends "${missing[@]}" 2>&1); then
    echo "$log" >&2
    give_up "apt failed."
fi
