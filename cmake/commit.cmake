# Run at every build. Writes OUTPUT, and leaves it untouched if the commit is the same.
set(commit "unknown")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} rev-parse --short=12 HEAD OUTPUT_VARIABLE head RESULT_VARIABLE failed
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(COMMAND git -C ${SOURCE} diff --quiet HEAD -- solvers testfuncs experiments
                  RESULT_VARIABLE modified OUTPUT_QUIET ERROR_QUIET)
  if(NOT failed AND modified)
    set(commit "${head}-modified")
  elseif(NOT failed)
    set(commit "${head}")
  endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT
     "namespace ravine::detail {\nconst char* commit() { return \"${commit}\"; }\n}\n")
