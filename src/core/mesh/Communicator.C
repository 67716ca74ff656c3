// SPDX-License-Identifier: GPL-3.0-or-later

#include "Communicator.H"

#include <algorithm>
#include <numeric>

namespace mri
{

void Communicator::exchange(
    const double* send, const Index* sendStart, double* receive,
    const Index* receiveStart, Index width) const
{
    const std::size_t stride = width;
    std::copy(
        send + stride * sendStart[rank()],
        send + stride * sendStart[rank() + 1],
        receive + stride * receiveStart[rank()]);
}

double Communicator::sumOf(double value) const
{
    sum(&value, 1);
    return value;
}

double Communicator::maxOf(double value) const
{
    max(&value, 1);
    return value;
}

std::vector<Communicator::Message>
Communicator::allToAll(const std::vector<Message>& messages) const
{
    Message lengths;
    Message send;
    std::vector<Index> sendStart{0};
    for (const Message& message : messages)
    {
        lengths.push_back(sizeOf(message));
        send.insert(send.end(), message.begin(), message.end());
        sendStart.push_back(sizeOf(send));
    }

    std::vector<Index> oneEach(size() + 1);
    std::iota(oneEach.begin(), oneEach.end(), 0);
    Message theirLengths(size());
    exchange(
        lengths.data(), oneEach.data(), theirLengths.data(), oneEach.data(), 1);

    std::vector<Index> receiveStart{0};
    for (const double length : theirLengths)
    {
        receiveStart.push_back(
            receiveStart.back() + static_cast<Index>(length));
    }
    Message receive(receiveStart.back());
    exchange(
        send.data(), sendStart.data(), receive.data(), receiveStart.data(), 1);

    std::vector<Message> received(size());
    for (int from = 0; from < size(); ++from)
    {
        received[from].assign(
            receive.begin() + receiveStart[from],
            receive.begin() + receiveStart[from + 1]);
    }
    return received;
}

std::vector<Communicator::Message>
Communicator::swap(const Mesh& mesh, const std::vector<Message>& messages) const
{
    std::vector<Message> bundles(size());
    for (std::size_t i = 0; i < messages.size(); ++i)
    {
        Message& bundle = bundles[mesh.couplings()[i].rank];
        bundle.push_back(mesh.couplings()[i].partner);
        bundle.push_back(sizeOf(messages[i]));
        bundle.insert(bundle.end(), messages[i].begin(), messages[i].end());
    }

    std::vector<Message> received(messages.size());
    for (const Message& bundle : allToAll(bundles))
    {
        for (auto next = bundle.begin(); next != bundle.end();)
        {
            const auto end = next + 2 + static_cast<Index>(next[1]);
            received[static_cast<Index>(next[0])].assign(next + 2, end);
            next = end;
        }
    }
    return received;
}

} // namespace mri
