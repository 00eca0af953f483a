export default {
  notRun: {
    ssl_certificate: 'It needs nginx, a host name and a certificate.',
    reverse_proxy: 'It needs Caddy and a host name.',
  },
};
