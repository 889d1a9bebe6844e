# Usage: julia run_blocks.jl FILE...
# Runs each Julia block of the Markdown files in a module of its own.
for file in ARGS, block in eachmatch(r"^```julia\n(.*?)^```"ms, read(file, String))
    include_string(Module(), String(block[1]), file)
end
