using System.Security.Cryptography.X509Certificates;
using DistCrowd.Engine.Scenarios;
using Orleans.Connections.Security;

namespace DistCrowd.Silo.Clustering;

/// <summary>Lets silos talk only if the cluster's own authority has signed both their certificates. Names are not checked, since addresses come and go.</summary>
internal sealed class MutualTls
{
    private readonly X509Certificate2 _own;
    private readonly X509Certificate2Collection _authorities;

    public MutualTls(string folder)
    {
        (_own, _authorities) = (Certificates.Own(folder), Certificates.All(folder, "ca.crt"));
        if (!Trusts(_own))
        {
            throw new BadInputException(new(Path.Combine(folder, "tls.crt")), $"this certificate is not signed by the authority in ca.crt, or not for use by both servers and clients.");
        }
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = _own;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "distcrowd-silo";
    }

    private bool Trusts(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        (policy.TrustMode, policy.RevocationMode, policy.DisableCertificateDownloads) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck, true);
        policy.CustomTrustStore.AddRange(_authorities);

        // Server and client use: the same authority's certificate for the HTTP API is then no silo's.
        policy.ApplicationPolicy.Add(new("1.3.6.1.5.5.7.3.1"));
        policy.ApplicationPolicy.Add(new("1.3.6.1.5.5.7.3.2"));
        return chain.Build(certificate);
    }
}
