/** Starts the market-data peers, with their driver operations (docs/market-data.md). */
import type { Address, Network, Server } from "../../link/network.ts";
import { STATUS } from "../../protocols/szse-md/messages.ts";
import { entryPrice } from "../../protocols/szse-md/types.ts";
import { formatDecimal } from "../../wire/decimal.ts";
import type { Controls, Peer } from "../controls.ts";
import type { Parts } from "../parts.ts";

export async function startPublisher(parts: Parts, network: Network, address: Address): Promise<Peer> {
  const { resendPort } = parts.profile;
  const publisher = new parts.Publisher(parts);
  const servers: Server[] = [];
  const stop = (): void => {
    publisher.stop();
    for (const server of servers) server.close();
  };
  try {
    servers.push(await network.listen(address, (socket) => publisher.live.accept(socket)));
    if (resendPort !== undefined)
      servers.push(await network.listen({ ...address, port: resendPort }, (socket) => publisher.resend.accept(socket)));
  } catch (error) {
    stop();
    throw error;
  }

  const controls: Controls = {
    publish: ({ feed }) => publisher.publish(String(feed)),
    setResend({ service }) {
      if (!Object.hasOwn(STATUS, String(service))) throw new Error(`service is ${Object.keys(STATUS).join(", ")}`);
      publisher.archive.service = service as keyof typeof STATUS;
    },
    closeDay: () => publisher.closeDay(),
  };
  return { address: servers[0]!.address, resendAddress: servers[1]?.address, controls, stop };
}

export function startReceiver(parts: Parts, network: Network, address: Address): Peer {
  const { resendPort } = parts.profile;
  const resendAddress = resendPort === undefined ? undefined : { ...address, port: resendPort };
  const dialResend = resendAddress && (() => network.connect(resendAddress));
  const { ports, taken, lastPrices } = new parts.Receiver(parts, () => network.connect(address), dialResend);
  for (const port of ports) port.logOn();

  const controls: Controls = {
    view({ ChannelNo, SecurityID }) {
      if (ChannelNo !== undefined) return { ticks: taken.get(Number(ChannelNo)) ?? 0 };
      const price = lastPrices.get(String(SecurityID));
      return { LastPx: price === undefined ? undefined : formatDecimal(price, entryPrice.places) };
    },
  };
  return { address, resendAddress, controls, stop: () => ports.forEach((port) => port.stop()) };
}
