// Colours for a line of assembly or C, and the value of a name under the pointer.

import { fetchView } from '../connection.js';
import { h } from '../ui/dom.js';

const token = /("(?:\\.|[^"\\])*"?|'\\?.'?)|(#.*|\/\/.*|\/\*.*?(?:\*\/|$))|(\d\w*:?)|([A-Za-z_.$][\w.$]*:?)|[^"'#/\w.$]+|./g;
const cpuRegister = /^([ad][0-3]|mdr|psw|pc|sp)$/i;
const cKeyword = new RegExp('^(if|else|for|while|do|return|switch|case|default|break|continue|goto|static|const|volatile|struct|union|enum|'
    + 'typedef|sizeof|void|char|short|int|long|signed|unsigned|extern)$');

let isAsking = false;

/**
 * @param {string} line
 * @param {boolean} isC
 */
export function highlighted(line, isC) {
    let hasMnemonic = isC;
    return [...line.matchAll(token)].map(([text, string, comment, number, name]) => {
        if (string) return h('span.string', null, text);
        if (comment) return h(isC && text.startsWith('#') ? 'span.directive' : 'span.comment', null, text);
        if (text.endsWith(':') && (number || name)) return h('span.label', null, text);
        if (number) return h('span.number', null, text);
        if (!name) return text;
        if (isC && cKeyword.test(name)) return h('span.mnemonic', null, text);
        if (!hasMnemonic && !/^\s*[\w.$]+\s*=/.test(line)) {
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
