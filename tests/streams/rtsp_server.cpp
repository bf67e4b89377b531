// Usage: rtsp-server PORT PIPELINE
// Has GStreamer's RTSP server offer the pipeline on loopback, as /live.

#include <gst/rtsp-server/rtsp-server.h>

int main(int argumentCount, char** arguments)
{
    if (argumentCount != 3) {
        return 2;
    }
    gst_init(nullptr, nullptr);

    GstRTSPMediaFactory* factory = gst_rtsp_media_factory_new();
    gst_rtsp_media_factory_set_launch(factory, arguments[2]);

    GstRTSPServer* server = gst_rtsp_server_new();
    gst_rtsp_server_set_address(server, "127.0.0.1");
    gst_rtsp_server_set_service(server, arguments[1]);
    gst_rtsp_mount_points_add_factory(gst_rtsp_server_get_mount_points(server), "/live", factory);
    if (gst_rtsp_server_attach(server, nullptr) == 0) {
        return 1;
    }
    g_main_loop_run(g_main_loop_new(nullptr, FALSE));
}
