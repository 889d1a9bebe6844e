# Usage: julia run_examples.jl FILE...
# Runs each Julia file, and each Julia block of the Markdown files, in a module of its own.
# A program with lines that begin with #> must print them.

function programs(file::String)::Vector{String}
    text = read(file, String)
    endswith(file, ".jl") && return [text]
    return [block[1] for block in eachmatch(r"^```julia\n(.*?)^```"ms, text)]
end

function run_example(file::String, program::String)::Nothing
    shown = [String(line[1]) for line in eachmatch(r"^#> ?(.*)$"m, program)]
    printed = mktemp() do path, io
        redirect_stdout(() -> include_string(Module(), program, file), io)
        close(io)
        readlines(path)
    end
    foreach(println, printed)
    isempty(shown) || shown == printed || error("$file shows $shown, but prints $printed")
    return nothing
end

found = [file => program for file in ARGS for program in programs(file)]
any(endswith(file, ".md") for (file, _) in found) || error("no Julia block was found")
for (file, program) in found
    run_example(file, program)
end
println("\n", length(found), " Julia examples ran")
