#pragma once

namespace scenesound::core::app {

/// Asks for the heap to be given huge pages, where the system has them on request. A large scene is
/// very many small objects, and with small pages it spends much of its time finding their
/// addresses.
void preferHugePages();

} // namespace scenesound::core::app
