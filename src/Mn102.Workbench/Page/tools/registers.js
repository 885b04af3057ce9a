// The chip's registers, each laid out by field, with how far that layout can be trusted.

import { fetchView, machine, sendCommand } from '../connection.js';
import { asHex, editable, filterField, iconButton, placeholder } from '../ui/controls.js';
import { classes, h } from '../ui/dom.js';
import { capitalised, countText, hex } from '../ui/format.js';
import { showTool, withReload } from '../ui/pane.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {RegisterFieldInfo, RegisterInfo} from '../protocol.js' */

/** @type {Record<string, string>} */
const blockTitles = {
    osd: 'OSD', adc: 'ADC', i2c: 'I²C', pwm: 'PWM', 'ir-receiver': 'IR receiver', 'rom-correction': 'ROM correction',
};

/** @type {RegisterInfo[]} */
let registers = [];
let block = 'osd';
let filter = '';
let onlyUsed = false;

/** @type {Tool} */
export const registersTool = {
    id: 'registers',
    title: 'Registers',
    needsPeripherals: true,
    interval: 200,
    async load() {
        ({ registers } = await fetchView('registers', { block, filter }));
    },
    view() {
        const shown = registers.filter(register => register.isUsed || !onlyUsed);
        const inferred = shown.filter(register => register.evidence === 'inferred').length;
        return [
            h('div.toolbar', null,
                filterField('Find a register or field', filter, withReload(text => (filter = text))),
                h('label.check', null,
                    h('input', {
                        type: 'checkbox', checked: onlyUsed, onchange: withReload(event => (onlyUsed = event.currentTarget.checked)),
                    }),
                    'Only those the firmware has used'),
                h('span.spacer'),
                h('span.quiet', null, `${countText(shown.length, 'register')}, ${inferred} inferred`)),
            h('nav.blocks', { 'aria-label': 'Blocks' }, machine.setup.blocks.toSorted().map(name => h('button', {
                'aria-current': name === block && !filter,
                onclick: withReload(() => ([block, filter] = [name, ''])),
            }, blockTitles[name] ?? capitalised(name.replaceAll('-', ' '))))),
            h('div.registers', { key: block }, shown.length === 0 ? placeholder('pointer', 'No register fits.') : shown.map(registerCard)),
        ];
    },
};

/** @param {string} name */
export function showRegister(name) {
    [filter, onlyUsed] = [name, false];
    showTool(registersTool.id);
}

/** @param {RegisterInfo} register */
function registerCard(register) {
    const { name, address, bits, reset, value, evidence, evidenceText, isWatched, fields } = register;
    return h('section.register-card', { key: name, 'aria-label': name },
        h('header', null,
            h('h3', null, name),
            editable(`${name}, value`, hex(value, bits / 4), typed => sendCommand('assign', { target: name, value: asHex(typed) })),
            h('span.quiet', null, `at ${hex(address, 4)}${reset === null ? '' : `, reset ${hex(reset, bits / 4)}`}${accessOf(register)}`),
            h('span.spacer'),
            h('span.evidence', { class: evidence }, evidenceText),
            iconButton('eye', `Stop when ${name} is written`, () => sendCommand('watch', { target: name }), { 'aria-pressed': isWatched })),
        h('div.bits', { style: `--bits: ${bits}` }, fields.map(field => fieldCell(register, field))));
}

/** @param {RegisterInfo} register */
function accessOf({ readable, writable }) {
    return writable === 0 ? ', read-only' : readable === 0 ? ', write-only' : '';
}

/**
 * @param {RegisterInfo} register
 * @param {RegisterFieldInfo} field
 */
function fieldCell(register, { name, high, low, value }) {
    const target = `${register.name}.${name}`;
    const disabled = ((register.writable >> low) & 1) === 0;
    const assign = (/** @type {string} */ text) => sendCommand('assign', { target, value: text });
    return h('label.field', {
        class: classes({ set: value !== 0, long: name.length > 6 && high === low && register.bits > 8 }),
        style: `grid-column: ${register.bits - high} / span ${high - low + 1}`,
        title: `${name}, ${high === low ? `bit ${low}` : `bits ${high} to ${low}`} = ${value}${disabled ? ', read-only' : ''}`,
    }, h('span', null, name), high === low
        ? h('button', { 'aria-label': target, 'aria-pressed': value !== 0, disabled, onclick: () => assign(String(value ^ 1)) }, value)
        : editable(target, hex(value, Math.ceil((high - low + 1) / 4)), typed => assign(asHex(typed)), { disabled }));
}
