// Usage: node syntax.cjs PARSER_DIR FILE...
// Parses Julia files, and the Julia blocks of Markdown files, with tree-sitter.
"use strict";
const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");

const [folder, ...files] = process.argv.slice(2);
const modules = path.resolve(folder, "node_modules");
const { Language, Parser } = require(path.join(modules, "web-tree-sitter", "tree-sitter.cjs"));

/**
 * The pieces of Julia in a file. Blocks are padded so as to keep their line numbers.
 * @param {string} file
 * @returns {string[]}
 */
function sources(file) {
    const text = fs.readFileSync(file, "utf8");
    if (!file.endsWith(".md"))
        return [text];
    return [...text.matchAll(/^```julia(\n.*?)^```/gms)].map(
        (block) => text.slice(0, block.index).replace(/[^\n]/g, "") + block[1]);
}

/**
 * The line of the first syntax error, or 0.
 * @param {Parser} parser
 * @param {string} source
 * @returns {number}
 */
function errorLine(parser, source) {
    const root = parser.parse(source).rootNode;
    if (!root.hasError) {
        // Where no block is open, the grammar takes `end` for a name.
        const stray = root.descendantsOfType("identifier").find((node) => node.text === "end");
        return stray ? stray.startPosition.row + 1 : 0;
    }
    let node = root;
    for (let child = root; child; child = node.children.find((each) => each.hasError))
        node = child;
    return node.startPosition.row + 1;
}

/**
 * Copies of a sound source, each with one fault.
 * @param {string} source
 * @returns {string[]}
 */
function brokenCopies(source) {
    const copies = [
        source.replace(/^( *(?:return|@\w+) .*)\)$/m, "$1"),
        source.replace(/^end$/m, ""),
        source + "\nend\n",
        source + '\nx = "open\n',
    ];
    return copies.filter((copy) => copy !== source);
}

/** @returns {Promise<void>} */
async function main() {
    await Parser.init();
    const parser = new Parser();
    const grammar = path.join(modules, "tree-sitter-julia", "tree-sitter-julia.wasm");
    parser.setLanguage(await Language.load(fs.readFileSync(grammar)));

    let sound = 0, refused = 0;
    for (const file of files) {
        for (const source of sources(file)) {
            const line = errorLine(parser, source);
            if (line > 0) {
                console.error(`${file}:${line}: syntax error`);
                process.exitCode = 1;
                continue;
            }
            sound += 1;
            for (const copy of brokenCopies(source)) {
                assert(errorLine(parser, copy) > 0, `a broken copy of ${file} passes:\n${copy}`);
                refused += 1;
            }
        }
    }
    assert(sound > 0, "no Julia code was parsed");
    console.log(`${sound} files and blocks parse, and ${refused} broken copies of them do not.`);
}

main();
