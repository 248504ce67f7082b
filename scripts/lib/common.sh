# Sourced by the scripts: strict mode, the checkout as working folder, and a quiet dotnet that leaves no server running.
set -euo pipefail
unset CDPATH
cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.."
root=$PWD

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE=1
export DOTNET_CLI_USE_MSBUILD_SERVER=0 MSBUILDDISABLENODEREUSE=1 MSBUILDTERMINALLOGGER=off UseSharedCompilation=${UseSharedCompilation:-false}
# The SDK's tools are short-lived, and never earn back the cost of profiling themselves.
export DOTNET_TieredPGO=0

fail() {
    echo "${0##*/}: error: $1" >&2
    exit 1
}

has() { command -v "$1" >/dev/null; }

has dotnet || fail "the .NET 10 SDK is needed, and there is no dotnet on the PATH"
