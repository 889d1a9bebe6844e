# LIBRARY exports what HEADER declares and nothing else, under the SONAME libcbalance.so.1.
execute_process(COMMAND "${NM}" --dynamic --defined-only "${LIBRARY}" OUTPUT_VARIABLE table)
# Type A is the name of a symbol version.
string(REGEX MATCHALL " [B-Za-z] [^@\n]+" exported "${table}")
list(TRANSFORM exported REPLACE "^ . " "")

file(READ "${HEADER}" header)
string(REGEX MATCHALL "CBALANCE_API [a-z *]+cbalance_[a-z0-9_]+" declared "${header}")
list(TRANSFORM declared REPLACE "^.*[ *]" "")

# The list changes only by hand, and only grows.
file(STRINGS "${LIST}" listed)
list(SORT exported)
if(NOT listed STREQUAL exported)
  message(FATAL_ERROR "The exports differ from ${LIST}")
endif()

set(missing ${declared})
list(REMOVE_ITEM missing ${exported})
list(REMOVE_ITEM exported ${declared})
if(NOT declared OR missing OR exported)
  message(FATAL_ERROR "Not exported: ${missing}\nNot declared: ${exported}")
endif()

execute_process(COMMAND "${OBJDUMP}" -p "${LIBRARY}" OUTPUT_VARIABLE headers)
if(NOT headers MATCHES "SONAME +libcbalance\\.so\\.1\n")
  message(FATAL_ERROR "The SONAME is not libcbalance.so.1")
endif()
