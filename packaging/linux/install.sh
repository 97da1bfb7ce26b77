#!/bin/sh
# Put mechdesk in this user's menu and let it open its files, or undo that.
#   install.sh PROGRAM | --remove
set -eu
here=$(dirname "$0")
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/mechdesk.desktop
types=$data/mime/packages/mechdesk.xml
icon=$data/icons/hicolor/scalable/apps/mechdesk.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$types" "$icon"
elif [ -f "${1:-}" ] && [ -x "$1" ]; then
    program=$(realpath "$1")
    case $program in *[\"\`\$\\%\|\&]*)
        echo "Move the program to a path without any of: \" \` \$ \\ % | &" >&2
        exit 2
    esac
    install -Dm644 "$here/mechdesk.xml" "$types"
    install -Dm644 "$here/../../resources/icons/mechdesk.svg" "$icon"
    mkdir -p "$data/applications"
    sed "s|^Exec=mechdesk|Exec=\"$program\"|" "$here/mechdesk.desktop" >"$entry"
else
    echo "usage: $0 PROGRAM | --remove" >&2
    exit 2
fi

for update in mime-database:mime desktop-database:applications; do
    tool=update-${update%:*} folder=$data/${update#*:}
    if [ -d "$folder" ] && command -v "$tool" >/dev/null; then "$tool" "$folder"; fi
done
