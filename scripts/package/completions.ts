// Shell completion of commands, flags and paths, from the declarations.
import { commands } from '../../src/cli/commands.js';
import { configFileFlag } from '../../src/config/load.js';
import { agentFlags } from '../../src/flags/all.js';
import { NAME } from '../../src/version.js';

/** The script for each shell. */
export function completions(): Record<'bash' | 'zsh', string> {
  const flags = [configFileFlag, ...agentFlags, ...[...commands.values()].flatMap(({ flags = [] }) => flags)];
  const spellings = flags
    .filter(({ hidden }) => hidden !== true)
    .flatMap(({ name, kind }) => (kind === 'switch' ? [`--${name}`, `--no-${name}`] : [`--${name}=`]));
  const flagWords = [...new Set(spellings), '--help', '--help-long', '--version'].join(' ');
  const commandWords = [...commands.keys()].join(' ');
  return {
    bash: `_sysinfo_exporter() {
  local word=\${COMP_WORDS[COMP_CWORD]} words=
  if [[ $word == -* ]]; then words='${flagWords}'; elif ((COMP_CWORD == 1)); then words='${commandWords}'; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
  [[ \${COMPREPLY[0]} != *= ]] || compopt -o nospace
}
complete -o default -F _sysinfo_exporter ${NAME}
`,
    zsh: `#compdef ${NAME}
local -a flags=(${flagWords})
if compset -P '--*='; then
  _files
elif [[ $PREFIX == -* ]]; then
  compadd -S '' -- \${(M)flags:#*=}
  compadd -- \${flags:#*=}
elif ((CURRENT == 2)); then
  compadd ${commandWords}
fi
`,
  };
}
