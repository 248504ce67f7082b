# Whether dist/ in the checkout $1 is newer than all its sources. Folders count, so a deleted file does too.
# Plain sh and one process, as ./bee runs this on every start.
is_built() {
    [ -x "$1/dist/bin/bee" ] && [ -f "$1/dist/.built" ] &&
        [ -z "$(find "$1/src" "$1/native" "$1/scripts/build" "$1/Directory.Build.props" -newer "$1/dist/.built" -print -quit)" ]
}
