// What the firmware has done wrong, and what the run takes on trust.

import { fetchView, machine } from '../connection.js';
import { panel, placeholder } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { addressText, countText } from '../ui/format.js';
import { showCode } from './code.js';
import { showRegister } from './registers.js';

/** @import {Children} from '../ui/dom.js' */
/** @import {Tool} from '../ui/pane.js' */
/** @import {BuildWarningInfo, RunWarningInfo, WarningsView} from '../protocol.js' */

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
    const cards = [...data.buildWarnings.map(buildWarningCard), ...data.warnings.map(runWarningCard)];
    return panel(
        'Warnings',
        null,
        cards.length === 0
            ? placeholder(
                  'check',
                  'No warnings so far',
                  'Misuse of the chip is listed here, with its source line and the remedy.',
              )
            : h('ul.cards', null, cards),
    );
}

/** @param {BuildWarningInfo} warning */
function buildWarningCard({ text, location, file, line }) {
    const link =
        file === null
            ? h('span.quiet', null, location)
            : h('button.link', { onclick: () => showCode({ file, line }) }, `${machine.setup.files[file]}:${line}`);
    return card('firmware file', false, text, null, link);
}

/** @param {RunWarningInfo} warning */
function runWarningCard({ code, isNote, text, count, place }) {
    return card(code, isNote, text, count, h('button.link', { onclick: () => showCode(place) }, addressText(place)));
}

/**
 * @param {string} code
 * @param {boolean} isNote
 * @param {string} text
 * @param {number | null} count
 * @param {Children} link
 */
function card(code, isNote, text, count, link) {
    const remarks = [isNote && 'note', count && countText(count, 'time')].filter(Boolean).join(', ');
    const header = h('header', null, h('strong', null, code), h('span.quiet', null, remarks), h('span.spacer'), link);
    return h('li', { class: isNote && 'note' }, header, h('p', null, text));
}

function assumptionsPanel() {
    const { inferredRegisters, assumptions } = data;
    const hint =
        `Only part of the manual survives. This run relies on ${countText(assumptions.length, 'assumption')} ` +
        `and on ${countText(inferredRegisters.length, 'inferred layout')}.`;
    const terms = assumptions.flatMap(({ name, statement }) => [h('dt', null, name), h('dd', null, statement)]);
    const buttons = inferredRegisters.map(name => h('button', { onclick: () => showRegister(name) }, name));
    return panel(
        'Taken on trust',
        null,
        h(
            'div.reliance',
            { tabindex: 0 },
            h('p.hint', null, hint),
            h('dl', null, terms),
            h('div.chips', null, buttons),
        ),
    );
}
