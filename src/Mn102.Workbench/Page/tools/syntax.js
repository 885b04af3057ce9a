// Colours for a line of assembly or C, and the value of a name under the pointer.

import { fetchView } from '../connection.js';
import { h } from '../ui/dom.js';

/** The first four each have a group. The others match what is left, so that no text is lost. */
const tokenKinds = [
    /("(?:\\.|[^"\\])*"?|'\\?.'?)/, // A string or a character
    /(#.*|\/\/.*|\/\*.*?(?:\*\/|$))/, // A comment
    /(\d\w*:?)/, // A number, or a numbered label
    /([A-Za-z_.$][\w.$]*:?)/, // A name, or a label
    /[^"'#/\w.$]+/,
    /./,
];
const token = new RegExp(tokenKinds.map(kind => kind.source).join('|'), 'g');
const symbolAssignment = /^\s*[\w.$]+\s*=/;
const cpuRegister = /^([ad][0-3]|mdr|psw|pc|sp)$/i;

// prettier-ignore
const cKeywords = new Set([
    'if', 'else', 'for', 'while', 'do', 'return', 'switch', 'case', 'default', 'break', 'continue', 'goto',
    'static', 'const', 'volatile', 'struct', 'union', 'enum', 'typedef', 'sizeof', 'extern',
    'void', 'char', 'short', 'int', 'long', 'signed', 'unsigned',
]);

let isAsking = false;

/**
 * @param {string} line
 * @param {boolean} isC
 */
export function highlighted(line, isC) {
    // In assembly, the first name that is not a label is the mnemonic. C has none.
    let hasMnemonic = isC;
    return [...line.matchAll(token)].map(([text, string, comment, number, name]) => {
        if (string) return h('span.string', null, text);
        if (comment) return h(isC && text.startsWith('#') ? 'span.directive' : 'span.comment', null, text);
        if (text.endsWith(':') && (number || name)) return h('span.label', null, text);
        if (number) return h('span.number', null, text);
        if (!name) return text;
        if (isC && cKeywords.has(name)) return h('span.mnemonic', null, text);
        if (!hasMnemonic && !symbolAssignment.test(line)) {
            hasMnemonic = true;
            return h(name.startsWith('.') ? 'span.directive' : 'span.mnemonic', null, text);
        }

        return h('span', { class: !isC && cpuRegister.test(name) && 'register', onpointerenter: showValue }, text);
    });
}

/** @param {{currentTarget: HTMLElement}} event */
async function showValue({ currentTarget: name }) {
    if (isAsking) return;
    isAsking = true;
    const text = name.textContent ?? '';
    const { value } = await fetchView('evaluate', { text }).catch(() => ({ value: null }));
    isAsking = false;
    name.title = value === null ? '' : `${text} = ${value}`;
    name.addEventListener('pointerleave', () => name.removeAttribute('title'), { once: true });
}
