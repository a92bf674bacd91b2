package record

// Works out each animation's pose before a frame, in a mapped buffer that has a part for each swapchain image.

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

type stagedPose struct {
	work    *plan.Pose
	once    bool
	pose    *rig.Pose
	time    expression.Value
	staging *resource.Object
}

func (p *Prepared) createPoses() error {
	for _, step := range p.Plan.Frames[0].Steps { // the first frame has every pass
		work, isPose := step.Pass.Work.(*plan.Pose)
		if !isPose {
			continue
		}
		bytes := uint64(len(p.images)) * work.Buffer.Bytes
		staging, err := resource.NewBuffer(p.device, &p.made, "that stages "+work.Buffer.Name, bytes, vk.BufferUsageTransferSrc, device.ToDevice)
		if err != nil {
			return err
		}
		p.poses = append(p.poses, stagedPose{work: work, once: step.Pass.Once, pose: work.Rig.NewPose(), staging: staging})
	}
	return nil
}

func (p *Prepared) updatePoses(image int, in *expression.Inputs) {
	in.TargetSize = in.Resolution
	for i := range p.poses {
		s := &p.poses[i]
		if s.once && p.framesRun > 0 {
			continue
		}
		s.work.Time.Eval(in, &s.time)
		s.work.Rig.Evaluate(s.work.Rig.Looped(s.time[0]), s.pose)
		s.pose.Store(s.staging.Mapped[uint64(image)*s.work.Buffer.Bytes:])
	}
}

func (r *recorder) Pose(work *plan.Pose) {
	bytes := work.Buffer.Bytes
	for _, s := range r.prepared.poses {
		if s.work == work {
			r.add(resource.CopyBuffer(s.staging, r.object(work.Buffer), vk.BufferCopy{SrcOffset: uint64(r.image) * bytes, Size: bytes}))
		}
	}
}

// retime gives each pose among the steps the time of that in its place among the next ones, which have the same commands.
func retime(steps, next []plan.Step) {
	for i := range steps {
		if work, isPose := steps[i].Pass.Work.(*plan.Pose); isPose {
			work.Time = next[i].Pass.Work.(*plan.Pose).Time
		}
	}
}

// samePose reports whether two steps pose the same model, or neither poses any.
func samePose(a, b plan.Step) bool {
	poseA, isA := a.Pass.Work.(*plan.Pose)
	poseB, isB := b.Pass.Work.(*plan.Pose)
	return isA == isB && (!isA || poseA.Buffer.Name == poseB.Buffer.Name)
}
