// Tokenizes a few lines with the library that VS Code uses.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

/** @param {string} path */
const read = path => readFileSync(new URL(path, import.meta.url));
await oniguruma.loadWASM(read('../../node_modules/vscode-oniguruma/release/onig.wasm'));
const [{ path, scopeName }] = JSON.parse(read('../../editors/vscode/package.json')).contributes.grammars;
const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(read(`../../editors/vscode/${path}`)),
}).loadGrammar(scopeName);

/**
 * Each token that has a scope, as TEXT=KIND.
 * @param {string} line
 */
function kinds(line) {
    const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
    return tokens
        .filter(token => token.scopes.length > 1)
        .map(token => `${line.slice(token.startIndex, token.endIndex)}=${token.scopes.at(-1).split('.')[0]}`)
        .join(' ');
}

assert.equal(
    kinds('loop: MOVBU (0x10,a0),d1 # why'),
    'loop:=entity MOVBU=keyword 0x10=constant a0=variable d1=variable # why=comment',
);
assert.equal(kinds('.ascii "a # b"; bra 1b'), '.ascii=keyword "a # b"=string bra=keyword 1b=entity');
assert.equal(kinds('add_one = 5 /* add */'), '5=constant /*=comment  add =comment */=comment');
console.log('ok');
