// The manual page and the completion for bash, from the commands' own declarations.
#include <ravine/experiments/cli/command.hpp>
#include <ravine/experiments/command_line.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

std::string roff(std::string text) {
  replace_all(text, "-", "\\-");
  replace_all(text, "'", "\\(aq");
  return text;
}

constexpr const char* completion = R"bash(
_ravine_names() { "$1" list "$2" --format csv 2>/dev/null | sed '1d; s/,.*//'; }

_ravine() {
  local current=${COMP_WORDS[COMP_CWORD]} words=
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --function) words=$(_ravine_names "$1" functions) ;;
    --method) words=$(_ravine_names "$1" methods) ;;
    --format) words='table csv json' ;;
    --stop) words='own target' ;;
    --check) words='auto on off' ;;
    list) words='functions methods tables' ;;
    --out) ;;
    *) if ((COMP_CWORD == 1)) || [[ $current == -* ]]; then
         words=$(_ravine_flags)
       elif [[ ${COMP_WORDS[1]} == reproduce ]]; then
         words=$(_ravine_names "$1" tables)
       fi ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _ravine ravine
)bash";

}  // namespace

std::string manual_page(const Registry<Command>& commands) {
  std::string page = concat(".TH RAVINE 1 \"\" \"ravine ", version(),
                            "\"\n.SH NAME\nravine \\- Shor's space-dilation methods and trust-region steps\n",
                            ".SH SYNOPSIS\n.B ravine\n.I COMMAND\n[\\fIOPTION\\fR...]\n.SH DESCRIPTION\n",
                            "Regenerates the tables of five papers, and runs a registry of methods on test "
                            "functions, formulas, data and programs.\n",
                            "A SPEC is \\fIname\\fR or \\fIname:key=value,key=value\\fR, or starts with the "
                            "path of a .toml file.\n",
                            "Such a file with the key \\fIcommand\\fR runs that command.\n.SH COMMANDS\n");
  for (const Command& command : commands.entries()) {
    page += roff(concat(".SS ravine ", command.name, " ", command.usage, "\n", command.summary, "\n"));
    for (const Flag& flag : command.flags)
      page +=
          roff(concat(".TP\n\\fB--", flag.name, "\\fR \\fI", flag.placeholder, "\\fR\n", flag.help, "\n"));
    page += roff(concat(".PP\nExample: ", command.example, "\n"));
  }
  return page +
         ".SH EXIT STATUS\n0 on success, 1 if the work ran and did not succeed, and 2 for bad input.\n"
         ".SH SEE ALSO\nThe pages in share/doc/ravine, under the prefix of the installation.\n";
}

std::string bash_completion(const Registry<Command>& commands) {
  std::string script = "# shellcheck shell=bash\n_ravine_flags() {\n  case $COMP_CWORD:${COMP_WORDS[1]} in\n";
  script += concat("    1:*) echo ", join(commands.names(), " "), " --help --version ;;\n");
  for (const Command& command : commands.entries()) {
    script += concat("    *:", command.name, ") echo --help");
    for (const Flag& flag : command.flags) script += " --" + flag.name;
    script += " ;;\n";
  }
  return concat(script, "  esac\n}\n", completion);
}

}  // namespace ravine::detail
