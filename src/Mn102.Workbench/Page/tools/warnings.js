// What the firmware has done wrong, and what the run takes on trust.

import { fetchView, machine } from '../connection.js';
import { panel, placeholder } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { addressText, countText } from '../ui/format.js';
import { showCode } from './code.js';
import { showRegister } from './registers.js';

/** @import {Children} from '../ui/dom.js' */
/** @import {Tool} from '../ui/pane.js' */
/** @import {WarningsView} from '../protocol.js' */

/** @type {WarningsView} */
let data;

/** @type {Tool} */
export const warningsTool = {
    id: 'warnings',
    title: 'Warnings',
    interval: 500,
    async load() {
        data = await fetchView('warnings');
    },
    view: () => [warnings(), assumptionsPanel()],
};

function warnings() {
    const cards = [
        ...data.buildWarnings.map(({ text, location, file, line }) => card('firmware file', false, text, null,
            file === null ? h('span.quiet', null, location)
                : h('button.link', { onclick: () => showCode({ file, line }) }, `${machine.setup.files[file]}:${line}`))),
        ...data.warnings.map(({ code, isNote, text, count, place }) => card(code, isNote, text, count,
            h('button.link', { onclick: () => showCode(place) }, addressText(place)))),
    ];
    return panel('Warnings', null, cards.length === 0
        ? placeholder('check', 'No warnings so far', 'Misuse of the chip is listed here, with its source line and the remedy.')
        : h('ul.cards', null, cards));
}

/**
 * @param {string} code
 * @param {boolean} isNote
 * @param {string} text
 * @param {number | null} count
 * @param {Children} link
 */
function card(code, isNote, text, count, link) {
    return h('li', { class: isNote && 'note' },
        h('header', null, h('strong', null, code),
            h('span.quiet', null, [isNote && 'note', count && countText(count, 'time')].filter(Boolean).join(', ')),
            h('span.spacer'), link),
        h('p', null, text));
}

function assumptionsPanel() {
    const { inferredRegisters, assumptions } = data;
    return panel('Taken on trust', null, h('div.reliance', { tabindex: 0 },
        h('p.hint', null, `Only part of the manual survives. This run relies on ${countText(assumptions.length, 'assumption')} and on `
            + `${countText(inferredRegisters.length, 'inferred layout')}.`),
        h('dl', null, assumptions.flatMap(({ name, statement }) => [h('dt', null, name), h('dd', null, statement)])),
        h('div.chips', null, inferredRegisters.map(name => h('button', { onclick: () => showRegister(name) }, name)))));
}
