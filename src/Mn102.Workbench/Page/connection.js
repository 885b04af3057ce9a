// The WebSocket to the server, and what is known of the machine through it.
//
// The page sends requests: a query fetches a view, and a command changes something. Each request has an id, and the
// reply with that id settles its promise. The server also sends two things unasked. A status is the little that changes
// all the time. A picture is a binary message, and only a few more come until it has been acknowledged.
//
// The setup is what changes only with the firmware, such as the names of its files. A status has the generation of the
// setup that it belongs to, and is held back until that setup has been fetched.
//
// When the socket closes, all open requests fail, and the page keeps trying to connect again.

/** @import {Commands, Queries, RequestHeader, ServerMessage, SetupView, StatusView} from './protocol.js' */

/**
 * @typedef {object} Listener
 * @property {() => void} onStatus
 * @property {(message: ArrayBuffer) => void} onPicture
 * @property {(text: string) => void} onError
 * @property {() => void} onDisconnect
 */

/**
 * The arguments after a request's name: its fields, which are left out if it has none.
 * @template Fields
 * @typedef {[Fields] extends [Record<string, never>] ? [] : [fields: Fields]} FieldArguments
 */

const retryMilliseconds = 1000;

/** The close code with which the server turns a tab away. The reason is then for the user. */
const policyViolation = 1008;
const noAnswer = 'mn102 does not answer. If it was started again, open the address it printed.';

/** A request that the server refused, or that failed with the connection. Its message is for the user. */
export class RequestError extends Error {}

/** The status and the setup are there from the first call of `onStatus` on. */
export const machine = {
    status: /** @type {StatusView} */ ({}),
    setup: /** @type {SetupView} */ ({}),

    /** Why there is no connection; null while there is one. */
    connectionProblem: /** @type {string | null} */ (null),
};

/** @type {Map<number, {resolve(result: any): void, reject(error: Error): void}>} */
const unanswered = new Map();

/** @type {WebSocket} */
let socket;

/** @type {Listener} */
let listener;
let lastId = 0;

/** @type {StatusView} */
let newestStatus;
let isFetchingSetup = false;

/** @param {Listener} events */
export function connect(events) {
    listener = events;
    socket = new WebSocket(new URL('socket', location.href).href.replace(/^http/, 'ws'));
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => {
        if (data instanceof ArrayBuffer) listener.onPicture(data);
        else receive(JSON.parse(data));
    };
    socket.onclose = ({ code, reason }) => {
        machine.connectionProblem = code === policyViolation ? reason : noAnswer;
        unanswered.forEach(request => request.reject(new RequestError('there is no connection to mn102')));
        unanswered.clear();
        listener.onDisconnect();
        setTimeout(connect, retryMilliseconds, events);
    };
}

/**
 * @template {keyof Queries} Name
 * @param {Name} name
 * @param {FieldArguments<Queries[Name]['query']>} fields
 * @returns {Promise<Queries[Name]['view']>}
 */
export function fetchView(name, ...fields) {
    return request(name, fields[0]);
}

/**
 * Shows any error to the user, and returns whether the command succeeded.
 * @template {keyof Commands} Name
 * @param {Name} name
 * @param {FieldArguments<Commands[Name]>} fields
 */
export function sendCommand(name, ...fields) {
    return reportingErrors(() => request(name, fields[0]));
}

/**
 * Runs an action, shows any RequestError to the user, and returns whether the action succeeded.
 * @param {() => Promise<unknown>} action
 */
export async function reportingErrors(action) {
    try {
        await action();
        return true;
    } catch (error) {
        if (!(error instanceof RequestError)) throw error;
        listener.onError(error.message);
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
        lastId++;
        if (socket.readyState !== WebSocket.OPEN) throw new RequestError('there is no connection to mn102');

        /** @type {RequestHeader} */
        const header = { id: lastId, do: name };
        unanswered.set(lastId, { resolve, reject });
        socket.send(JSON.stringify({ ...fields, ...header }));
    });
}

/** @param {ServerMessage} message */
function receive(message) {
    if ('status' in message) {
        receiveStatus(message.status);
        return;
    }

    // Replies come in order, so one without an id, to a message that could not be read, is for the oldest request.
    const id = message.id ?? unanswered.keys().next().value ?? 0;
    if ('error' in message) unanswered.get(id)?.reject(new RequestError(message.error));
    else unanswered.get(id)?.resolve(message.result);
    unanswered.delete(id);
}

/** @param {StatusView} status */
async function receiveStatus(status) {
    newestStatus = status;
    if (isFetchingSetup) return;
    if (status.generation !== machine.setup.generation) {
        isFetchingSetup = true;
        const setup = await fetchView('setup').catch(() => null);
        isFetchingSetup = false;
        if (!setup) return;
        machine.setup = setup;

        // The machine may have been replaced meanwhile. A newer setup waits for its status, and an older one is
        // fetched again.
        if (setup.generation > newestStatus.generation) return;
        if (setup.generation < newestStatus.generation) return receiveStatus(newestStatus);
    }

    machine.status = newestStatus;
    machine.connectionProblem = null;
    listener.onStatus();
}
