// Plays a world for some seconds, and walks forwards through it.
//
//     minimal scenes/minimal.wrl 5

#include <scenesound/engine.h>

#include <chrono>
#include <iostream>
#include <thread>

int main(int argumentCount, char** arguments)
try {
    if (argumentCount != 3) {
        std::cerr << "usage: minimal SCENE SECONDS\n";
        return 2;
    }

    scenesound::Engine engine(arguments[1]);
    const double duration = std::stod(arguments[2]);

    const auto start = std::chrono::steady_clock::now();
    while (engine.time() < duration) {
        const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
        engine.setNavigationOffset({.position = {0, 0, -1.4 * time.count()}});
        engine.advanceTo(time.count());
        std::this_thread::sleep_for(std::chrono::milliseconds(16)); // Here you would draw.
    }
} catch (const std::exception& error) {
    std::cerr << "minimal: " << error.what() << '\n';
    return 1;
}
