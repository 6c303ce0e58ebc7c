// A network of ns-3 lr-wpan devices on one channel, driven at the MAC's data service.
#pragma once

#include <ns3/core-module.h>
#include <ns3/lr-wpan-module.h>
#include <ns3/mobility-module.h>
#include <ns3/network-module.h>
#include <ns3/propagation-module.h>
#include <ns3/single-model-spectrum-channel.h>

#include <cstring>
#include <functional>
#include <vector>

namespace ns3 {

// The first bytes of every payload.
struct Body {
  uint32_t id, destination;
};

class Network {
 public:
  std::function<void(uint32_t at, uint32_t from, Body)> onReceived;
  std::function<void(uint32_t at, int status)> onFinished;
  uint64_t dataFrames = 0, ackFrames = 0, lastDataBytes = 0;

  // A maxLoss of 0 leaves the channel without a cut-off.
  explicit Network(double maxLoss) {
    channel_->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    channel_->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    if (maxLoss > 0) channel_->SetAttribute("MaxLossDb", DoubleValue(maxLoss));
  }

  // Nodes are numbered from 0, in the order added.
  void AddNode(double x, double y) {
    const uint32_t index = devices_.size();
    auto node = CreateObject<Node>();
    auto device = CreateObject<LrWpanNetDevice>();
    auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition(Vector(x, y, 0));
    node->AggregateObject(place);
    device->SetChannel(channel_);
    node->AddDevice(device);
    device->GetPhy()->SetMobility(place);
    device->GetPhy()->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Network::Count, this));
    auto mac = device->GetMac();
    mac->SetPanId(kPan);
    mac->SetShortAddress(AddressOf(index));
    mac->SetMcpsDataIndicationCallback(MakeBoundCallback(&Received, this, index));
    mac->SetMcpsDataConfirmCallback(MakeBoundCallback(&Finished, this, index));
    devices_.push_back(device);
  }

  void Send(uint32_t from, uint32_t to, Body body, uint32_t payloadBytes, bool ack) {
    uint8_t payload[127] = {};
    memcpy(payload, &body, sizeof body);
    McpsDataRequestParams request;
    request.m_dstPanId = kPan;
    request.m_dstAddr = AddressOf(to);
    request.m_txOptions = ack ? TX_OPTION_ACK : TX_OPTION_NONE;
    devices_[from]->GetMac()->McpsDataRequest(request, Create<Packet>(payload, payloadBytes));
  }

  static void After(Time delay, uint32_t node, std::function<void()> action) {
    Simulator::ScheduleWithContext(node, delay, &Call, action);
  }

 private:
  static constexpr uint16_t kPan = 5;
  static constexpr uint32_t kAckBytes = 5;

  static Mac16Address AddressOf(uint32_t index) {
    const uint8_t bytes[2] = {uint8_t((index + 1) >> 8), uint8_t(index + 1)};
    Mac16Address address;
    address.CopyFrom(bytes);
    return address;
  }

  static uint32_t IndexOf(Mac16Address address) {
    uint8_t bytes[2];
    address.CopyTo(bytes);
    return (bytes[0] << 8 | bytes[1]) - 1;
  }

  static void Call(std::function<void()> action) { action(); }

  static void Received(Network* network, uint32_t at, McpsDataIndicationParams frame, Ptr<Packet> payload) {
    Body body;
    payload->CopyData(reinterpret_cast<uint8_t*>(&body), sizeof body);
    network->onReceived(at, IndexOf(frame.m_srcAddr), body);
  }

  static void Finished(Network* network, uint32_t at, McpsDataConfirmParams confirm) {
    network->onFinished(at, confirm.m_status);
  }

  void Count(Ptr<const Packet> frame) {
    if (frame->GetSize() == kAckBytes) {
      ackFrames++;
    } else {
      dataFrames++;
      lastDataBytes = frame->GetSize();
    }
  }

  Ptr<SingleModelSpectrumChannel> channel_ = CreateObject<SingleModelSpectrumChannel>();
  std::vector<Ptr<LrWpanNetDevice>> devices_;
};

}  // namespace ns3
