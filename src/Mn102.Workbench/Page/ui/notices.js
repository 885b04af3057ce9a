// Messages over the page: a failed build and a lost connection for as long as they last, and the outcome of the last
// action.

import { machine } from '../connection.js';
import { iconButton } from './controls.js';
import { byId, h, render } from './dom.js';
import { icon } from './icons.js';

const successMilliseconds = 3000;

/** @typedef {{text: string, isError: boolean, isOnlyWhilePaused?: boolean} | null} Outcome */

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
 * @param {boolean} [isOnlyWhilePaused] The notice goes as soon as the machine runs.
 */
export function showSuccess(text, isOnlyWhilePaused) {
    show({ text, isError: false, isOnlyWhilePaused });
    timer = setTimeout(dismissOutcome, successMilliseconds);
}

export function dismissOutcome() {
    show(null);
}

export function drawNotices() {
    const { connectionProblem, setup, status } = machine;
    if (outcome?.isOnlyWhilePaused && status.isRunning) outcome = null;
    const showsBuildError = setup.buildError && setup.generation !== dismissedGeneration;
    render(
        byId('notices'),
        connectionProblem && connectionNotice(connectionProblem),
        showsBuildError && buildNotice(),
        outcome && outcomeNotice(outcome),
    );
}

/** @param {string} problem */
function connectionNotice(problem) {
    const text = h('div', null, h('strong', null, 'Not connected'), h('p', null, problem));
    return h('div.notice.error', { role: 'alert' }, icon('warning'), text);
}

function buildNotice() {
    const { buildError, generation } = machine.setup;
    const dismiss = () => {
        dismissedGeneration = generation;
        drawNotices();
    };
    const text = h(
        'div',
        null,
        h('strong', null, 'The build failed'),
        h('pre', { tabindex: 0 }, buildError),
        h('p.quiet', null, 'It is tried again when you save.'),
    );
    return h('div.notice.error', { role: 'alert' }, icon('warning'), text, iconButton('close', 'Close', dismiss));
}

/** @param {NonNullable<Outcome>} shown */
function outcomeNotice(shown) {
    const { text, isError } = shown;
    return h(
        'div.notice',
        { key: shown, role: isError ? 'alert' : 'status', class: isError && 'error' },
        icon(isError ? 'warning' : 'check'),
        h(text.includes('\n') ? 'pre' : 'p', null, text),
        isError && iconButton('close', 'Close', dismissOutcome, { keys: 'Esc' }),
    );
}

/** @param {Outcome} next */
function show(next) {
    clearTimeout(timer);
    outcome = next;
    drawNotices();
}
