#!/bin/sh
# Give this user a menu entry, the file type and the command, for the program where it is now.
# With --remove, take them away again. The program runs without any of this.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/linewright.desktop
icon=$data/icons/hicolor/scalable/apps/linewright.svg
kind=$data/mime/packages/linewright.xml
link=$HOME/.local/bin/linewright

case ${1:-} in
  --remove)
    rm -f "$entry" "$icon" "$kind"
    [ ! -L "$link" ] || rm "$link"
    ;;
  "")
    install -D -m 644 "$here/linewright.svg" "$icon"
    install -D -m 644 "$here/linewright.xml" "$kind"
    mkdir -p "$data/applications" "$HOME/.local/bin"
    # A desktop entry is unescaped twice: as a string, and then as a command.
    quoted=$(printf %s "$here/linewright" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/linewright.desktop"; printf 'Exec="%s" %%f\n' "$quoted"; } >"$entry"
    if [ -L "$link" ] || [ ! -e "$link" ]; then ln -sf "$here/linewright" "$link"; fi
    echo "Linewright is in your applications menu. If you move this folder, run this again."
    ;;
  *)
    echo "Usage: install.sh [--remove]" >&2
    exit 2
    ;;
esac
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
