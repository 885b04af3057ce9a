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
    osd: 'OSD',
    adc: 'ADC',
    i2c: 'I²C',
    pwm: 'PWM',
    'ir-receiver': 'IR receiver',
    'rom-correction': 'ROM correction',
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
        const cards = shown.length === 0 ? placeholder('pointer', 'No register fits.') : shown.map(registerCard);
        return [
            toolbar(shown),
            h('nav.blocks', { 'aria-label': 'Blocks' }, machine.setup.blocks.toSorted().map(blockButton)),
            h('div.registers', { key: block }, cards),
        ];
    },
};

/** @param {string} name */
export function showRegister(name) {
    filter = name;
    onlyUsed = false;
    showTool(registersTool.id);
}

/** @param {RegisterInfo[]} shown */
function toolbar(shown) {
    const inferred = shown.filter(register => register.evidence === 'inferred').length;
    const setFilter = withReload((/** @type {string} */ text) => (filter = text));
    const checkbox = h('input', {
        type: 'checkbox',
        checked: onlyUsed,
        onchange: withReload(event => (onlyUsed = event.currentTarget.checked)),
    });
    return h(
        'div.toolbar',
        null,
        filterField('Find a register or field', filter, setFilter),
        h('label.check', null, checkbox, 'Only those the firmware has used'),
        h('span.spacer'),
        h('span.quiet', null, `${countText(shown.length, 'register')}, ${inferred} inferred`),
    );
}

/** @param {string} name */
function blockButton(name) {
    const choose = withReload(() => {
        block = name;
        filter = '';
    });
    const title = blockTitles[name] ?? capitalised(name.replaceAll('-', ' '));
    return h('button', { 'aria-current': name === block && !filter, onclick: choose }, title);
}

/** @param {RegisterInfo} register */
function registerCard(register) {
    const { name, address, bits, reset, value, evidence, evidenceText, isWatched, fields } = register;
    const resetText = reset === null ? '' : `, reset ${hex(reset, bits / 4)}`;
    const assign = (/** @type {string} */ typed) => sendCommand('assign', { target: name, value: asHex(typed) });
    const watch = () => sendCommand('watch', { target: name });
    const header = h(
        'header',
        null,
        h('h3', null, name),
        editable(`${name}, value`, hex(value, bits / 4), assign),
        h('span.quiet', null, `at ${hex(address, 4)}${resetText}${accessText(register)}`),
        h('span.spacer'),
        h('span.evidence', { class: evidence }, evidenceText),
        iconButton('eye', `Stop when ${name} is written`, watch, { 'aria-pressed': isWatched }),
    );
    const cells = fields.map(field => fieldCell(register, field));
    return h(
        'section.register-card',
        { key: name, 'aria-label': name },
        header,
        h('div.bits', { style: `--bits: ${bits}` }, cells),
    );
}

/** @param {RegisterInfo} register */
function accessText({ readable, writable }) {
    if (writable === 0) return ', read-only';
    return readable === 0 ? ', write-only' : '';
}

/**
 * @param {RegisterInfo} register
 * @param {RegisterFieldInfo} field
 */
function fieldCell(register, { name, high, low, value }) {
    const target = `${register.name}.${name}`;
    const disabled = ((register.writable >> low) & 1) === 0;
    const assign = (/** @type {string} */ text) => sendCommand('assign', { target, value: text });
    const width = high - low + 1;
    const bitsText = width === 1 ? `bit ${low}` : `bits ${high} to ${low}`;
    const toggle = () => assign(String(value ^ 1));
    const control =
        width === 1
            ? h('button', { 'aria-label': target, 'aria-pressed': value !== 0, disabled, onclick: toggle }, value)
            : editable(target, hex(value, Math.ceil(width / 4)), typed => assign(asHex(typed)), { disabled });
    return h(
        'label.field',
        {
            class: classes({ set: value !== 0, long: name.length > 6 && width === 1 && register.bits > 8 }),
            style: `grid-column: ${register.bits - high} / span ${width}`,
            title: `${name}, ${bitsText} = ${value}${disabled ? ', read-only' : ''}`,
        },
        h('span', null, name),
        control,
    );
}
