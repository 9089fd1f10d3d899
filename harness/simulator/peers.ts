/** Starts a reference peer on a network. */
import type { Address, Network } from "../link/network.ts";
import { forService } from "../protocols/service.ts";
import { gatewayControls, omsControls, type Peer } from "./controls.ts";
import { startPublisher, startReceiver } from "./market-data/peers.ts";
import type { Journal } from "./oms/journal.ts";
import type { Parts } from "./parts.ts";

/** `start` is the time of day, in milliseconds, from which to follow the timetable. */
export function startGateway(parts: Parts, network: Network, address: Address, start?: number): Promise<Peer> {
  const begin = forService(parts.protocol, { trading: startTradingGateway, marketData: startPublisher });
  return begin(parts, network, address, start);
}

export function startOms(parts: Parts, network: Network, address: Address, journal: Journal): Peer {
  const begin = forService(parts.protocol, { trading: startTradingOms, marketData: startReceiver });
  return begin(parts, network, address, journal);
}

async function startTradingGateway(parts: Parts, network: Network, address: Address, start?: number): Promise<Peer> {
  const gateway = new parts.Gateway(parts);
  if (start !== undefined) gateway.followTimetable(start);
  const server = await network.listen(address, (socket) => gateway.accept(socket));
  return { address: server.address, controls: gatewayControls(gateway), stop: () => server.close() };
}

function startTradingOms(parts: Parts, network: Network, address: Address, journal: Journal): Peer {
  const oms = new parts.Oms(parts, journal, () => network.connect(address));
  oms.logOn();
  return { address, controls: omsControls(oms), stop: () => oms.stop() };
}
