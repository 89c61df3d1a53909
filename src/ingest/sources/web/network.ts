import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { BlockList, connect, isIP, type Socket } from "node:net";

export type Addresses = [LookupAddress, ...LookupAddress[]];

/** The two ways in which a fetch touches the world. */
export interface Network {
  resolve(host: string): Promise<LookupAddress[]>;
  /** Must reach one of these addresses and no other. */
  connect(addresses: Addresses, port: number): Socket;
}

export const machineNetwork: Network = {
  resolve: (host) => lookup(host, { all: true }),
  // Node tries several addresses in turn only when it is given a name to look up.
  connect: (addresses, port) =>
    connect({
      host: "checked.invalid",
      port,
      autoSelectFamily: true,
      lookup: (_host, _options, done) => process.nextTick(done, null, addresses),
    }),
};

// From IANA's registries of special-purpose addresses. The last of the first list is Azure's host agent.
const SPECIAL_IPV4 = [
  "0.0.0.0/8",
  "10.0.0.0/8",
  "100.64.0.0/10",
  "127.0.0.0/8",
  "169.254.0.0/16",
  "172.16.0.0/12",
  "192.0.0.0/24",
  "192.0.2.0/24",
  "192.88.99.0/24",
  "192.168.0.0/16",
  "198.18.0.0/15",
  "198.51.100.0/24",
  "203.0.113.0/24",
  "224.0.0.0/3",
  "168.63.129.16/32",
];
const SPECIAL_IPV6 = ["2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20"];
// A network without IPv4 reaches it through this prefix, with the IPv4 address in the last 32 bits.
const NAT64 = "64:ff9b::";

function subnets(ranges: string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [address = "", bits] = range.split("/");
    if (isIP(address) === 4) {
      list.addSubnet(address, Number(bits), "ipv4");
      list.addSubnet(NAT64 + address, 96 + Number(bits), "ipv6");
    } else list.addSubnet(address, Number(bits), "ipv6");
  }
  return list;
}

const special = subnets([...SPECIAL_IPV4, ...SPECIAL_IPV6]);
const globalIpv6 = subnets(["2000::/3", `${NAT64}/96`]);

/** Whether an address is on the public internet. Anything that is not plainly an address is not. */
export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return !special.check(address, "ipv4");
  return isIP(address) === 6 && globalIpv6.check(address, "ipv6") && !special.check(address, "ipv6");
}
