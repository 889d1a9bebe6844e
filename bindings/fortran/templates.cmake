# Fills in Fortran templates. CMake does it, because Fortran's preprocessors do not agree on how to
# join two words into a name.

# Sets what a template needs to know about the precision x, which is s, d, c or z.
macro(cbalance_fortran_precision x)
  set(kind c_double)
  if("${x}" MATCHES "[sc]")
    set(kind c_float)
  endif()
  set(real "real(${kind})")
  if("${x}" MATCHES "[sd]")
    set(field real)
    set(value "${real}")
    set(w "wr, wi")
  else()
    set(field complex)
    set(value "complex(${kind}_complex)")
    set(w w)
  endif()
endmacro()

# Appends <name>.f90.in to the variable parts, with its @variables@ replaced. A line that ends in
# !real or !complex is kept for that field alone.
function(cbalance_fortran_append name)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name}.f90.in)
  file(READ ${name}.f90.in text)
  string(CONFIGURE "${text}" text @ONLY)
  string(REPLACE " !${field}\n" "\n" text "${text}")
  string(REGEX REPLACE "[^\n]* !(real|complex)\n" "" text "${text}")
  set(parts "${parts}${text}\n" PARENT_SCOPE)
endfunction()
