// The socket to the server, and what is known of the machine through it.

/** @import {Commands, Setup, Status, Views} from './protocol.js' */

const retryMilliseconds = 1000;
const policyViolation = 1008;

/** A request that the server refused, or that the connection did not outlive. Its message is for the user. */
export class Refusal extends Error {}

/** The status and the setup are there from the first `change` on. */
export const machine = {
    status: /** @type {Status} */ ({}),
    setup: /** @type {Setup} */ ({}),

    /** Why there is no connection; null while there is one. */
    outage: /** @type {string | null} */ (null),
};

/** @typedef {{change(): void, picture(message: ArrayBuffer): void, error(text: string): void, outage(): void}} Listener */

/** @type {Map<number, {resolve(result: any): void, reject(error: Error): void}>} */
const unanswered = new Map();

/** @type {WebSocket} */
let socket;

/** @type {Listener} */
let listener;
let lastId = 0;

/** @param {Listener} events */
export function connect(events) {
    listener = events;
    socket = new WebSocket(new URL('socket', location.href).href.replace(/^http/, 'ws'));
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => (data instanceof ArrayBuffer ? listener.picture(data) : receive(JSON.parse(data)));
    socket.onclose = ({ code, reason }) => {
        machine.outage = code === policyViolation ? reason : 'mn102 does not answer. If it was started again, open the address it printed.';
        unanswered.forEach(request => request.reject(new Refusal('there is no connection to mn102')));
        unanswered.clear();
        listener.outage();
        setTimeout(connect, retryMilliseconds, events);
    };
}

/**
 * @template {keyof Views} Name
 * @param {Name} name
 * @param {Views[Name][0]} [fields]
 * @returns {Promise<Views[Name][1]>}
 */
export function ask(name, fields) {
    return request(name, fields);
}

/**
 * Shows any error, and tells whether there was none.
 * @template {keyof Commands} Name
 * @param {Name} name
 * @param {Commands[Name]} [fields]
 */
export function tell(name, fields) {
    return attempt(() => request(name, fields));
}

/**
 * Shows a refusal, and tells whether there was none.
 * @param {() => Promise<unknown>} action
 */
export async function attempt(action) {
    try {
        await action();
        return true;
    } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        listener.error(error.message);
        return false;
    }
}

/** Lets the server send one more picture. */
export function acknowledgePicture() {
    if (socket.readyState === WebSocket.OPEN) socket.send(new ArrayBuffer(0));
}

/**
 * @param {string} name
 * @param {object} [fields]
 * @returns {Promise<any>}
 */
function request(name, fields) {
    return new Promise((resolve, reject) => {
        const message = JSON.stringify({ ...fields, id: ++lastId, do: name });
        if (socket.readyState !== WebSocket.OPEN) throw new Refusal('there is no connection to mn102');
        unanswered.set(lastId, { resolve, reject });
        socket.send(message);
    });
}

/** @param {{status?: Status, id?: number | null, result?: unknown, error?: string}} message */
function receive({ status, id, result, error }) {
    if (status) {
        takeStatus(status);
        return;
    }

    // Answers come in order, so one to a message that could not be read is for the oldest.
    const key = id ?? unanswered.keys().next().value ?? 0;
    if (error === undefined) unanswered.get(key)?.resolve(result);
    else unanswered.get(key)?.reject(new Refusal(error));
    unanswered.delete(key);
}

/** @type {Status} */
let newest;
let isFetchingSetup = false;

/**
 * A status is held back until the setup that it belongs to is there.
 * @param {Status} status
 */
async function takeStatus(status) {
    newest = status;
    if (isFetchingSetup) return;
    if (status.generation !== machine.setup.generation) {
        isFetchingSetup = true;
        const setup = await ask('setup').catch(() => null);
        isFetchingSetup = false;
        if (setup) machine.setup = setup;
        if (!setup || setup.generation > newest.generation) return;
        if (setup.generation < newest.generation) return takeStatus(newest);
    }

    machine.status = newest;
    machine.outage = null;
    listener.change();
}
