//! How EC2's resources are named in ARNs.

use super::REFERENCE;
use crate::aws::services::rows::{Alphabet, ArnLimit, Shape};

pub(super) const ARNS: &[ArnLimit] = &[
    ArnLimit {
        actions: &[],
        shape: Shape::Id {
            start: "network-interface/",
            leads: &["eni-"],
            alphabet: Alphabet::Any,
            length: 0,
        },
        why: "a network interface is named by its id",
        help: "write the id, such as `eni-0123456789abcdef0`",
        page: REFERENCE,
    },
    ArnLimit {
        actions: &[],
        shape: Shape::Id {
            start: "launch-template/",
            leads: &["lt-"],
            alphabet: Alphabet::Any,
            length: 0,
        },
        why: "a launch template is named by its id",
        help: "write the id, such as `lt-0123456789abcdef0`",
        page: REFERENCE,
    },
    ArnLimit {
        actions: &[],
        shape: Shape::Id {
            start: "route-table/",
            leads: &["rtb-"],
            alphabet: Alphabet::Any,
            length: 0,
        },
        why: "a route table is named by its id",
        help: "write the id, such as `rtb-0123456789abcdef0`",
        page: REFERENCE,
    },
    ArnLimit {
        actions: &[],
        shape: Shape::Id {
            start: "internet-gateway/",
            leads: &["igw-"],
            alphabet: Alphabet::Any,
            length: 0,
        },
        why: "an internet gateway is named by its id",
        help: "write the id, such as `igw-0123456789abcdef0`",
        page: REFERENCE,
    },
    ArnLimit {
        actions: &[],
        shape: Shape::Id {
            start: "natgateway/",
            leads: &["nat-"],
            alphabet: Alphabet::Any,
            length: 0,
        },
        why: "a NAT gateway is named by its id",
        help: "write the id, such as `nat-0123456789abcdef0`",
        page: REFERENCE,
    },
    ArnLimit {
        actions: &[],
        shape: Shape::Id {
            start: "elastic-ip/",
            leads: &["eipalloc-"],
            alphabet: Alphabet::Any,
            length: 0,
        },
        why: "an address is named by its id",
        help: "write the id, such as `eipalloc-0123456789abcdef0`",
        page: REFERENCE,
    },
    ArnLimit {
        actions: &[],
        shape: Shape::Id {
            start: "vpc-endpoint/",
            leads: &["vpce-"],
            alphabet: Alphabet::Any,
            length: 0,
        },
        why: "an endpoint is named by its id",
        help: "write the id, such as `vpce-0123456789abcdef0`",
        page: REFERENCE,
    },
    ArnLimit {
        actions: &[],
        shape: Shape::Id {
            start: "transit-gateway/",
            leads: &["tgw-"],
            alphabet: Alphabet::Any,
            length: 0,
        },
        why: "a transit gateway is named by its id",
        help: "write the id, such as `tgw-0123456789abcdef0`",
        page: REFERENCE,
    },
    ArnLimit {
        actions: &[],
        // A name may be any text, so only the full length shows an id.
        shape: Shape::Never(&["key-pair/key-0????????????????"]),
        why: "a key pair is named by its name",
        help: "write the name, not the id",
        page: REFERENCE,
    },
];
