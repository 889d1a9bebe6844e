# Usage: julia run_examples.jl FILE...
# Runs each Julia file, and each Julia block of the Markdown files, in a module of its own.

function programs(file::String)::Vector{String}
    text = read(file, String)
    endswith(file, ".jl") && return [text]
    return [block[1] for block in eachmatch(r"^```julia\n(.*?)^```"ms, text)]
end

found = [file => program for file in ARGS for program in programs(file)]
any(endswith(file, ".md") for (file, _) in found) || error("no Julia block was found")
for (file, program) in found
    include_string(Module(), program, file)
end
println("\n", length(found), " Julia examples ran")
