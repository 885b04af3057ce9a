// Finds the programs that a source file is part of, by following .include from every source nearby. A file that is
// included does not assemble by itself, so what must be started is a source that nothing includes.

const fs = require('node:fs');
const path = require('node:path');

const mostFolders = 2000;
const mostBytes = 64 << 20;
const skippedFolders = /^(\..*|node_modules)$/;

/** An include directive, or something in which one does not count: a comment, a string or a character. */
const tokens = /\.include\s*"([^"\n]+)"|#.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|'\\?.'?/gi;

/** @param {string} file */
function isSource(file) {
    return /\.(s|asm)$/i.test(file);
}

/**
 * The same for each spelling of a file. The assembler takes an include in any letter case, and VS Code writes C: as c:.
 * @param {string} file
 */
function keyOf(file) {
    try {
        return fs.realpathSync.native(file).toLowerCase();
    } catch {
        return path.resolve(file).toLowerCase();
    }
}

/** @param {string} folder */
function entriesOf(folder) {
    try {
        return fs.readdirSync(folder, { withFileTypes: true });
    } catch {
        return [];
    }
}

/** @param {string} file */
function includesOf(file) {
    try {
        const stats = fs.statSync(file);
        if (!stats.isFile() || stats.size > mostBytes) return [];
        const bytes = fs.readFileSync(file);

        // Windows PowerShell writes UTF-16.
        const text = bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
        return [...text.matchAll(tokens)].filter(match => match[1]).map(match => match[1].replace(/\\+/g, '/'));
    } catch {
        return [];
    }
}

/**
 * @param {string} folder
 * @param {string} name
 * @returns {string | undefined}
 */
function findInAnyCase(folder, name) {
    const file = path.resolve(folder, name);
    if (fs.existsSync(file)) return file;
    const parent = path.dirname(file) === file ? undefined : findInAnyCase(path.dirname(file), '.');
    const wanted = path.basename(file).toLowerCase();
    const entry = parent && entriesOf(parent).find(each => each.name.toLowerCase() === wanted);
    return entry ? path.join(parent, entry.name) : undefined;
}

/**
 * The sources in the file's folder and those above it, up to the workspace, and then in the rest of the workspace.
 * Without a workspace, the file's folder and the one above.
 * @param {string} file
 * @param {string | undefined} workspace
 */
function sourcesNear(file, workspace) {
    const top = workspace ?? path.dirname(path.dirname(file));
    const folders = new Set([path.dirname(file)]);
    for (const folder of folders) {
        if (path.relative(top, folder) !== '') folders.add(path.dirname(folder));
    }

    const sources = [];
    for (const folder of folders) {
        for (const entry of entriesOf(folder)) {
            const entryPath = path.join(folder, entry.name);
            if (!entry.isDirectory() && isSource(entry.name)) sources.push(entryPath);
            const isSearched = workspace && entry.isDirectory() && !skippedFolders.test(entry.name);
            if (isSearched && folders.size < mostFolders) folders.add(entryPath);
        }
    }

    return sources;
}

/**
 * The keys of all that a program includes, at any depth.
 * @param {string} program
 * @param {string[]} folders Where to look after the folder of the including file.
 * @param {Map<string, string[]>} known The includes of the files that have been read.
 */
function includedBy(program, folders, known) {
    const files = new Map([[keyOf(program), program]]);
    for (const file of files.values()) {
        const names = known.get(file) ?? includesOf(file);
        known.set(file, names);
        for (const name of names) {
            const starts = [path.dirname(file), ...folders];
            const found =
                starts.map(folder => path.resolve(folder, name)).find(each => fs.existsSync(each)) ??
                starts.map(folder => findInAnyCase(folder, name)).find(Boolean);
            if (found && !files.has(keyOf(found))) files.set(keyOf(found), found);
        }
    }

    return new Set([...files.keys()].slice(1));
}

/**
 * The outermost sources that include a file; none if nothing does.
 * @param {string} file
 * @param {string | undefined} workspace The folder of the workspace that the file is in.
 */
function programsIncluding(file, workspace) {
    const key = keyOf(file);
    const known = new Map();
    const includers = sourcesNear(file, workspace)
        .map(source => ({ source, files: includedBy(source, [path.dirname(source), workspace ?? []].flat(), known) }))
        .filter(({ files }) => files.has(key));
    return includers
        .map(({ source }) => source)
        .filter(source => !includers.some(({ files }) => files.has(keyOf(source))))
        .sort();
}

module.exports = { isSource, programsIncluding };
