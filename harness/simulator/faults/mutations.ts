/** Ways to bend a reference peer from outside. Faults and conforming variants are both made of them. */
import type { MessageLink, LinkListener } from "../../link/connection.ts";
import type { Frame } from "../../link/frame.ts";
import type { Closure, Socket } from "../../link/network.ts";
import type { FieldsIn, Message, MessageOf } from "../../protocols/message.ts";
import type { CodeName, Protocol } from "../../protocols/protocol.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import type { Damage } from "../../wire/codec.ts";
import type { Fields } from "../../wire/schema.ts";
import type { Classes, Parts } from "../parts.ts";

/** Applied once for each peer, so state that it closes over lasts as long as that peer. */
export type Mutation = (parts: Parts) => Parts;

export interface Fault {
  /** As `simulate --fault` takes it. */
  readonly name: string;
  readonly breaks: RequirementId;
  readonly mutation: Mutation;
  /** It shows only in a gateway's long day at its full length, which our own tests play in a soak. */
  readonly longStream?: boolean;
  /** The id of the generated days that show it, if no case of its own requirement does. */
  readonly showsIn?: string;
}

export type Faults = readonly (Fault | ((protocol: Protocol) => readonly Fault[]))[];

export interface Variant {
  readonly name: string;
  readonly mutation: Mutation;
  /** The protocols that leave this freedom. All, if absent. */
  readonly where?: (protocol: Protocol) => boolean;
}

export function all(...mutations: Mutation[]): Mutation {
  return (parts) => mutations.reduce((changed, mutation) => mutation(changed), parts);
}

export function fault(name: string, breaks: RequirementId, ...mutations: Mutation[]): Fault {
  return { name, breaks, mutation: all(...mutations) };
}

export function inDays(showsIn: string, one: Fault): Fault {
  return { ...one, showsIn };
}

/** For a fault that is none, or cannot be had, in some protocols. */
export function only(where: (protocol: Protocol) => boolean, one: Fault): Faults[number] {
  return (protocol) => (where(protocol) ? [one] : []);
}

export const codesKnown = ({ codesUnconfirmed }: Protocol): boolean => !codesUnconfirmed;

/** Stands on a line, and is given each event in place of whoever would have had it. */
export interface Interceptor {
  send?(message: Message, damage: Damage | undefined): void;
  receive?(frame: Frame, listener: LinkListener): void;
  close?(how: Closure | undefined): void;
}

/** `make` is called for each connection. */
export function intercepts(make: (link: MessageLink, parts: Parts) => Interceptor): Mutation {
  return (parts) => ({
    ...parts,
    wrap(inner) {
      const link = parts.wrap(inner);
      const interceptor = make(link, parts);
      return {
        listen: (listener) =>
          link.listen({
            ...listener,
            frame: (frame) => (interceptor.receive ? interceptor.receive(frame, listener) : listener.frame(frame)),
          }),
        send: (message, damage) => (interceptor.send ? interceptor.send(message, damage) : link.send(message, damage)),
        close: (how) => (interceptor.close ? interceptor.close(how) : link.close(how)),
        get backlog() {
          return link.backlog;
        },
        get nextNumber() {
          return link.nextNumber;
        },
      };
    },
  });
}

type Kind = Message["kind"];
type Kinds<K extends Kind> = K | readonly K[];

function is<K extends Kind>(kinds: Kinds<K>, message: Message): message is MessageOf<K> {
  return typeof kinds === "string" ? message.kind === kinds : kinds.includes(message.kind as K);
}

/** Does this instead of sending such a message. */
export function sends<K extends Kind>(
  kinds: Kinds<K>,
  act: (message: MessageOf<K>, link: MessageLink, parts: Parts) => unknown,
): Mutation {
  return intercepts((link, parts) => ({
    send(message, damage) {
      if (is(kinds, message)) act(message, link, parts);
      else link.send(message, damage);
    },
  }));
}

export function altersOutbound<K extends Kind>(
  kinds: Kinds<K>,
  change: (message: MessageOf<K>, parts: Parts) => NoInfer<FieldsIn<MessageOf<K>>> | false,
): Mutation {
  return sends(kinds, (message, link, parts) => link.send({ ...message, ...change(message, parts) }));
}

export function damages(kinds: Kinds<Kind>, damage: Damage): Mutation {
  return sends(kinds, (message, link) => link.send(message, damage));
}

export function omits<K extends Kind>(
  kinds: Kinds<K>,
  when: (message: MessageOf<K>, parts: Parts) => boolean = () => true,
): Mutation {
  return sends(kinds, (message, link, parts) => when(message, parts) || link.send(message));
}

/** The frame as it would be had it said this, and had nothing been wrong with it. */
export function misread(frame: Frame, changes: Fields = {}): Frame {
  const message = { ...frame.message, ...changes };
  return Object.create(frame, { message: { value: message }, findings: { value: [] } }) as Frame;
}

export function altersInbound<K extends Kind>(
  kinds: Kinds<K>,
  change: (message: MessageOf<K>, parts: Parts) => NoInfer<FieldsIn<MessageOf<K>> & { readonly kind?: Kind }> | false,
): Mutation {
  return intercepts((_, parts) => ({
    receive(frame, listener) {
      const changes: object | false = is(kinds, frame.message) && change(frame.message, parts);
      listener.frame(changes ? misread(frame, changes as Fields) : frame);
    },
  }));
}

export function ignores(deaf: (frame: Frame, parts: Parts) => boolean): Mutation {
  return intercepts((_, parts) => ({
    receive(frame, listener) {
      if (!deaf(frame, parts)) listener.frame(frame);
    },
  }));
}

export function closesOn(offends: (frame: Frame, parts: Parts) => boolean): Mutation {
  return intercepts((link, parts) => ({
    receive(frame, listener) {
      if (!offends(frame, parts)) return listener.frame(frame);
      link.close();
      listener.closed("fin");
    },
  }));
}

export const neverCloses: Mutation = intercepts(() => ({ close: () => undefined }));

type Sections = "session" | "codes" | "streams" | "trading";

/** Has the wrong idea of some of the protocol's data. */
export function withProtocolData<S extends Sections>(
  section: S,
  change: (right: Protocol[S]) => Partial<Protocol[S]>,
): Mutation {
  return (parts) => {
    const right = parts.protocol[section];
    return { ...parts, protocol: { ...parts.protocol, [section]: { ...right, ...change(right) } } };
  };
}

export function wrongCode(name: CodeName): Mutation {
  return withProtocolData("codes", () => ({ [name]: 4999 }));
}

/** For a part that needs a constructor or state of its own. `overrideMethod` is shorter. */
export function overrides<Name extends keyof Classes>(
  name: Name,
  extend: (Base: Classes[Name]) => Classes[Name],
): Mutation {
  return (parts) => ({ ...parts, [name]: extend(parts[name]) });
}

/** A part's method, be it protected or not. */
type Method<Part extends keyof Classes, Name extends string> = Extract<
  (InstanceType<Classes[Part]> & Record<Name, unknown>)[Name],
  (...call: never[]) => unknown
>;
/** It is given the right method first, which takes the same arguments unless it is given others. */
type Override<Self, M extends (...call: never[]) => unknown> = (
  this: Self,
  right: (...call: Parameters<M> | []) => ReturnType<M>,
  ...call: Parameters<M>
) => ReturnType<M>;

/** Replaces one method of a part. */
export function overrideMethod<Part extends keyof Classes, Name extends string>(
  part: Part,
  name: Name,
  changed: Override<InstanceType<Classes[Part]>, Method<Part, Name>>,
): Mutation {
  type Untyped = (...call: unknown[]) => unknown;
  return (parts) => {
    const Base = parts[part] as new () => object;
    const right = Reflect.get(Base.prototype as object, name) as Untyped;
    class Faulty extends Base {}
    Reflect.set(Faulty.prototype, name, function (this: object, ...call: unknown[]) {
      const bound: Untyped = (...other) => right.apply(this, other.length > 0 ? other : call);
      return (changed as Untyped).call(this, bound, ...call);
    });
    return { ...parts, [part]: Faulty };
  };
}

/** What a check found, less the one thing that a fault overlooks. */
export function unless(overlooked: CodeName, found: CodeName | undefined): CodeName | undefined {
  return found === overlooked ? undefined : found;
}

/** Stands between a peer and each of its sockets. */
export function onSockets(wrap: (socket: Socket, parts: Parts) => Partial<Socket>): Mutation {
  return (parts) => {
    const wrapped = (socket: Socket): Socket => ({
      listen: (listener) => socket.listen(listener),
      write: (bytes) => socket.write(bytes),
      close: (how) => socket.close(how),
      pause: () => socket.pause(),
      resume: () => socket.resume(),
      ...wrap(socket, parts),
      get backlog() {
        return socket.backlog;
      },
    });
    class Oms extends parts.Oms {
      constructor(...[own, journal, dial]: ConstructorParameters<Classes["Oms"]>) {
        super(own, journal, () => dial().then(wrapped));
      }
    }
    return overrideMethod("Gateway", "accept", (right, socket) => right(wrapped(socket)))({ ...parts, Oms });
  };
}
