// Messages over the page: a failed build and a lost connection for as long as they last, and the outcome of the last action.

import { machine } from '../connection.js';
import { iconButton } from './controls.js';
import { byId, h, render } from './dom.js';
import { icon } from './icons.js';

const successMilliseconds = 3000;

/** @typedef {{text: string, isError: boolean, endsWithPause?: boolean} | null} Outcome */

/** @type {Outcome} */
let outcome = null;
let timer = 0;
let dismissedGeneration = -1;

/**
 * It stays until it is closed or another takes its place.
 * @param {string} text
 */
export function showError(text) {
    show({ text, isError: true });
}

/**
 * @param {string} text
 * @param {boolean} [endsWithPause] It is of no more use once the machine runs.
 */
export function showSuccess(text, endsWithPause) {
    show({ text, isError: false, endsWithPause });
    timer = setTimeout(dismissOutcome, successMilliseconds);
}

export function dismissOutcome() {
    show(null);
}

export function drawNotices() {
    const { connectionProblem, setup, status } = machine;
    if (outcome?.endsWithPause && status.isRunning) outcome = null;
    const dismissBuild = () => {
        dismissedGeneration = setup.generation;
        drawNotices();
    };
    render(byId('notices'),
        connectionProblem && h('div.notice.error', { role: 'alert' },
            icon('warning'), h('div', null, h('strong', null, 'Not connected'), h('p', null, connectionProblem))),
        setup.buildError && setup.generation !== dismissedGeneration && h('div.notice.error', { role: 'alert' },
            icon('warning'),
            h('div', null,
                h('strong', null, 'The build failed'),
                h('pre', { tabindex: 0 }, setup.buildError),
                h('p.quiet', null, 'It is tried again when you save.')),
            iconButton('close', 'Close', dismissBuild)),
        outcome && h('div.notice', { key: outcome, role: outcome.isError ? 'alert' : 'status', class: outcome.isError && 'error' },
            icon(outcome.isError ? 'warning' : 'check'),
            h(outcome.text.includes('\n') ? 'pre' : 'p', null, outcome.text),
            outcome.isError && iconButton('close', 'Close', dismissOutcome, { keys: 'Esc' })));
}

/** @param {Outcome} next */
function show(next) {
    clearTimeout(timer);
    outcome = next;
    drawNotices();
}
